% An order of jobs on one machine with the least weighted tardiness.
include "../globals/common.mzn";

set of int: Job = 1..40;
array[Job] of int: hours = [draw(1..100, j, 1) | j in Job];
array[Job] of int: due = [draw(200..1400, j, 2) | j in Job];
array[Job] of int: fine = [draw(1..10, j, 3) | j in Job];
array[Job] of var Job: job;
array[0..card(Job)] of var 0..sum(hours): done;

constraint all_different(job) /\ done[0] = 0 /\ forall(k in Job)(done[k] = done[k - 1] + hours[job[k]]);

solve minimize sum(k in Job)(if done[k] > due[job[k]] then fine[job[k]] * (done[k] - due[job[k]]) else 0 endif);
