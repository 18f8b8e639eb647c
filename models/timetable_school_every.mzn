% For cross-checking solvers: timetable.mzn with a search that all of them follow. Chuffed has no dom_w_deg.

include "timetable_rules.mzn";

solve :: int_search(period, first_fail, indomain_min) satisfy;
