% Exam timetabling: the timetable that best spreads out each student's exams (Carter, Laporte and Lee, 1996).
%
%   hallset solve -f --time-limit 10000 timetable_spread.mzn timetable_school.dzn

include "distance_cost.mzn";
include "timetable_rules.mzn";

% What two exams of one student cost when they are 0, 1, ... 5 periods apart.
array[int] of int: penalty = [0, 16, 8, 4, 2, 1];

var int: spread_cost = distance_cost(period, first, second, shared, penalty);

solve :: hardest_exam_first minimize spread_cost;

output ["spread cost: \(spread_cost)\n"];
