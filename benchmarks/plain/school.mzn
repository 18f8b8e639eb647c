% A school's lessons in its first `open` periods, with one plain all_different for each teacher, class and room.
include "all_different.mzn";
int: n;
int: periods;
int: open;
int: per_day;
array[int] of set of int: domains;
array[1..n] of int: domain_of;
array[int] of set of int: groups;
array[int] of int: first;
array[int] of int: second;
array[int] of set of int: apart;
array[1..n] of var 1..open: period;
constraint forall(lesson in 1..n)(period[lesson] in domains[domain_of[lesson]]);
constraint forall(g in index_set(groups))(all_different([period[lesson] | lesson in groups[g]]));
solve satisfy;
