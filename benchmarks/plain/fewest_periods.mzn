% Exams in as few periods as possible, as a newcomer would write it. `periods` in the data is not used as a bound.
include "all_different.mzn";
int: exams;
int: periods;
array[int] of set of int: students;
array[1..exams] of var 1..exams: period;
constraint forall(sat in students)(all_different([period[e] | e in sat]));
solve minimize max(period);
