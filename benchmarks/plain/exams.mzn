include "all_different.mzn";
int: exams;
int: periods;
array[int] of set of int: students;
array[1..exams] of var 1..periods: period;
constraint forall(sat in students)(all_different([period[e] | e in sat]));
solve satisfy;
