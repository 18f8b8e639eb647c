% Each job visits every machine, in its own order.
include "../globals/common.mzn";

set of int: Job = 1..11;
set of int: Step = 1..10;
array[Job, Step] of int: time = array2d(Job, Step, [draw(1..99, j, s) | j in Job, s in Step]);
array[Job, Step] of int: visit = array2d(Job, Step, [s | j in Job, s in arg_sort([draw(0..9999, j, -m) | m in Step])]);
array[Job, Step] of var 0..sum(time): at;

constraint forall(j in Job, s in Step where s > 1)(at[j, s - 1] + time[j, s - 1] <= at[j, s]);
constraint forall(m in Step)(disjunctive([at[j, visit[j, m]] | j in Job], [time[j, visit[j, m]] | j in Job]));

solve minimize max(j in Job)(at[j, max(Step)] + time[j, max(Step)]);
