% The rules of an exam timetable. Three models share them, and read the same data:
% timetable.mzn (any timetable), timetable_periods.mzn (fewest periods) and timetable_spread.mzn (exams spread out).
%
% `hallset timetable ENROLMENTS --write-data FILE` makes the data from a spreadsheet.

include "cumulative.mzn";
include "overlapping_alldiff.mzn";

int: periods;
set of int: PERIOD = 1..periods;

array[int] of string: exam_name;
set of int: EXAM = index_set(exam_name);
array[EXAM] of set of PERIOD: available;

% The exams of each student. A set that lies inside another adds nothing, and may be left out.
array[int] of set of EXAM: groups;

% Exams of which no two can share a period. It may be empty; a large one shows at once when periods are too few.
set of EXAM: clique;

% Seats in each period (0 for no limit), and the seats that each exam takes.
int: seats;
array[EXAM] of int: size;

% shared[k] students sit both exam first[k] and exam second[k]. Only the spread cost reads these.
array[int] of EXAM: first;
array[int] of EXAM: second;
array[int] of int: shared;

array[EXAM] of var PERIOD: period;

constraint forall(e in EXAM)(period[e] in available[e]);

constraint overlapping_alldiff(period, groups ++ [clique]);

constraint if seats > 0 then cumulative(period, [1 | e in EXAM], size, seats) else true endif;

ann: hardest_exam_first = int_search(period, dom_w_deg, indomain_min);

output [show(period[e]) ++ "\t" ++ exam_name[e] ++ "\n" | e in EXAM];
