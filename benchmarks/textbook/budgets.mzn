% Projects to fund from several budgets.
include "../globals/common.mzn";

set of int: Project = 1..60;
array[Project] of var bool: funded;

constraint forall(b in 1..5)(sum(p in Project)(draw(1..99, p, b) * funded[p]) <= 1100);

solve maximize sum(p in Project)(draw(15..110, p, 0) * funded[p]);
