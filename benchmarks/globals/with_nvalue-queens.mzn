% The fewest queens that attack or hold every square. Each square names a queen that does.
include "common.mzn";

int: n = 6 + seed;
array[0..n * n - 1] of var 0..n * n - 1: by;

constraint forall(s in index_set(by))(by[s] in {t | t in index_set(by) where
  let { int: down = abs(s div n - t div n); int: across = abs(s mod n - t mod n) } in
  down = 0 \/ across = 0 \/ down = across});

solve :: int_search(by, first_fail, indomain_min) minimize nvalue(by);
