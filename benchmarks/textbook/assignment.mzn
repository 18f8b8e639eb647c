% One task for each worker.
include "../globals/common.mzn";

set of int: Task = 1..55;
array[Task] of var Task: task;
array[Task, Task] of int: hours = array2d(Task, Task, [draw(1..900, w, t) | w, t in Task]);

constraint all_different(task);

solve minimize sum(w in Task)(hours[w, task[w]]);
