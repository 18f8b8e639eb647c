% Receive every visitor on a day that suits, and some pairs on different days. Open on the fewest days.
include "common.mzn";

int: visitors = 60;
int: days = 45;
array[1..visitors] of var 1..days: day;

constraint forall(i in 1..visitors)(day[i] in {draw(1..days, i, k) | k in 1..5});
constraint forall(i in 2..visitors)(day[i] != day[draw(1..i - 1, i, 0)]);

solve :: int_search(day, first_fail, indomain_min) minimize nvalue(day);
