% A job shop.
include "common.mzn";

int: jobs = 11;
int: machines = 7;
array[1..jobs, 1..machines] of int: duration =
  array2d(1..jobs, 1..machines, [draw(1..50, j, m) | j in 1..jobs, m in 1..machines]);
array[1..jobs, 1..machines] of var 0..sum(duration): start;
var 0..sum(duration): makespan;

constraint forall(j in 1..jobs)(
  let { array[int] of int: route = sort_by(1..machines, [draw(1..9999, j, -m) | m in 1..machines]) } in
  forall(k in 1..machines)(
    start[j, route[k]] + duration[j, route[k]] <= if k = machines then makespan else start[j, route[k + 1]] endif
  )
);
constraint forall(m in 1..machines)(disjunctive(start[.., m], duration[.., m]));

solve :: int_search(array1d(start) ++ [makespan], smallest, indomain_min) minimize makespan;
