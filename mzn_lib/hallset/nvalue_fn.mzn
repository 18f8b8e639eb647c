include "nvalue.mzn";
include "hallset_distinct_values.mzn";

% The function of MiniZinc 2.6 cannot stand in a negation or an equivalence.
function var int: nvalue(array[$X] of var $$E: xs) = hallset_distinct_values([v + 0 | v in xs]);

function var int: nvalue(array[$X] of var opt $$E: xs) =
  let { array[int] of var opt int: x = array1d(xs) } in
  sum (i in index_set(x)) (occurs(x[i]) /\ forall (j in 1..i - 1) (absent(x[j]) \/ deopt(x[j]) != deopt(x[i])));
