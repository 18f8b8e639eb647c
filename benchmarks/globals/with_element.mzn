% Quadratic assignment with sparse flows.
include "common.mzn";

int: n = 10;
array[1..n, 1..n] of int: distance = array2d(1..n, 1..n, [draw(1..30, min(i, j), max(i, j)) | i, j in 1..n]);
array[1..n] of var 1..n: site;

constraint all_different(site);

solve :: int_search(site, first_fail, indomain_min)
  minimize sum(i, j in 1..n where i < j /\ draw(1..3, -i, j) = 1)(draw(1..5, i, -j) * distance[site[i], site[j]]);
