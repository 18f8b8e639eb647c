include "all_different.mzn";
int: n;
bool: pairwise;
array[1..n] of var 1..n: q;
constraint forall(slope in -1..1)(
  if pairwise then forall(i, j in 1..n where i < j)(q[i] + slope * i != q[j] + slope * j)
  else all_different([q[i] + slope * i | i in 1..n]) endif);
solve satisfy;
