% Jobs for machines of limited capacity: generalised assignment.
include "../globals/common.mzn";

set of int: Job = 1..75;
set of int: Machine = 1..5;
array[Job] of var Machine: machine;
array[Job, Machine] of int: fee = array2d(Job, Machine, [draw(10..50, j, m) | j in Job, m in Machine]);

constraint forall(m in Machine)(sum(j in Job)(draw(5..25, j, 10 + m) * (machine[j] = m)) <= 180);

solve minimize sum(j in Job)(fee[j, machine[j]]);
