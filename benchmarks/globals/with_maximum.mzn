% Order scenes so that actors wait least between their first and last.
include "common.mzn";

int: scenes = 10;
int: actors = 8;
array[1..scenes] of var 1..scenes: slot;

constraint all_different(slot);

solve :: int_search(slot, first_fail, indomain_split) minimize sum(a in 1..actors)(
  let { array[int] of var int: own = [slot[s] | s in 1..scenes where s = a \/ draw(1..5, a, s) <= 2] } in
  draw(1..9, a, 0) * (max(own) - min(own))
);
