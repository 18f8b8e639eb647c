% Complete a Latin square of which two cells in five are given.
include "common.mzn";

int: n = 32;
array[1..n, 1..n] of var 1..n: square;
array[1..n] of int: row = sort_by(1..n, [draw(1..9999, i, -1) | i in 1..n]);
array[1..n] of int: column = sort_by(1..n, [draw(1..9999, j, -2) | j in 1..n]);

constraint forall(i, j in 1..n where draw(1..5, i, j) <= 2)(square[i, j] = (row[i] + column[j]) mod n + 1);
constraint forall(i in 1..n)(all_different(square[i, ..]) /\ all_different(square[.., i]));

solve :: int_search(array1d(square), first_fail, indomain_min) satisfy;
