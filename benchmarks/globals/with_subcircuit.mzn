% Collect the most prizes on a round trip of limited length.
include "common.mzn";

int: n = 14;
array[1..n] of var 1..n: next;

function int: distance(int: i, int: j) = sum(axis in 1..2)(abs(draw(0..99, i, axis) - draw(0..99, j, axis)));

constraint subcircuit(next) /\ next[1] != 1;
constraint sum(i in 1..n)([distance(i, j) | j in 1..n][next[i]]) <= 280;

solve :: int_search(next, first_fail, indomain_min) maximize sum(i in 1..n)(draw(1..20, i, 0) * (next[i] != i));
