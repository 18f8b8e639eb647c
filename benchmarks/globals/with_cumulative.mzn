% Project scheduling with three resources.
include "common.mzn";

int: n = 32;
array[1..n] of int: duration = [draw(1..10, i, 0) | i in 1..n];
array[1..n] of var 0..sum(duration): start;
var 0..sum(duration): makespan;

constraint forall(i in 1..n)(start[i] + duration[i] <= makespan);
constraint forall(i, j in 1..n where i < j /\ draw(1..6, i, j) = 1)(start[i] + duration[i] <= start[j]);
constraint forall(r in 1..3)(cumulative(start, duration, [draw(0..8, i, -r) | i in 1..n], 14));

solve :: int_search(start ++ [makespan], smallest, indomain_min) minimize makespan;
