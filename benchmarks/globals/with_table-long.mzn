% Triples of variables, each confined to the rows of one long table.
include "common.mzn";

int: n = 14;
int: values = 30;
array[1..n] of var 1..values: x;
array[int] of int: cells = [
  [a, b, c][k] | a, b, c in 1..values where draw(1..100, a * values + b, c) <= 14, k in 1..3
];

constraint forall(t in 1..17)(
  table([x[1 + t mod n], x[1 + (t + draw(1..4, t, 1)) mod n], x[1 + (t + draw(5..9, t, 2)) mod n]],
    array2d(1..length(cells) div 3, 1..3, cells))
);

solve :: int_search(x, first_fail, indomain_min) satisfy;
