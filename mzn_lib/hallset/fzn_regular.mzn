include "fzn_regular_reif.mzn";
include "hallset_conditions.mzn";

predicate hallset_regular(
  array[int] of var int: x, int: states, int: symbols, array[int] of int: next, int: start, set of int: accepting
);

predicate fzn_regular(
  array[int] of var int: x, int: states, int: symbols, array[int, int] of int: next, int: start, set of int: accepting
) =
  forall (symbol in x) (symbol in 1..symbols) /\ hallset_regular(x, states, symbols, array1d(next), start, accepting);

predicate hallset_regular_imp(
  array[int] of var int: x, int: states, int: symbols, array[int] of int: next, int: start, set of int: accepting,
  var bool: b
);

predicate fzn_regular_imp(
  array[int] of var int: x, int: states, int: symbols, array[int, int] of int: next, int: start,
  set of int: accepting, var bool: b
) =
  hallset_regular_imp(x, states, symbols, array1d(next), start, accepting, b)
  /\ if hallset_needs_both_ways() then fzn_regular_reif(x, states, symbols, next, start, accepting, b) else true endif;
