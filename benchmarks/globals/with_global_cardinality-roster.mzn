% A roster that grants the most wishes: each day needs its shifts covered, and each nurse gets a fair share of each.
include "common.mzn";

int: nurses = 5;
int: days = 7;
array[1..nurses, 1..days] of var 0..3: shift;  % 0 is a day off and 3 a night

constraint forall(d in 1..days)(global_cardinality(shift[.., d], [0, 1, 2, 3], [1, 1, 1, 1], [2, 2, 1, 1]));
constraint forall(n in 1..nurses)(global_cardinality(shift[n, ..], [0, 1, 2, 3], [1, 2, 1, 1], [2, 3, 3, 2]));
constraint forall(n in 1..nurses, d in 2..days)(shift[n, d - 1] = 3 -> shift[n, d] != 1);

solve :: int_search(array1d(shift), first_fail, indomain_min)
  maximize sum(n in 1..nurses, d in 1..days)(shift[n, d] = draw(0..3, n, d));
