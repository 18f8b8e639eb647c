% A shortest tour of points in the plane.
include "common.mzn";

int: n = 15;
array[1..n] of var 1..n: next;

function int: distance(int: i, int: j) = sum(axis in 1..2)(abs(draw(0..99, i, axis) - draw(0..99, j, axis)));

constraint circuit(next);

solve :: int_search(next, first_fail, indomain_min) minimize sum(i in 1..n)([distance(i, j) | j in 1..n][next[i]]);
