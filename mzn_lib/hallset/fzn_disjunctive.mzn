include "fzn_disjunctive_reif.mzn";
include "hallset_conditions.mzn";

predicate hallset_disjunctive(array[int] of var int: start, array[int] of var int: duration);

predicate fzn_disjunctive(array[int] of var int: start, array[int] of var int: duration) =
  hallset_disjunctive(start, duration);

predicate hallset_disjunctive_imp(array[int] of var int: start, array[int] of var int: duration, var bool: b);

predicate fzn_disjunctive_imp(array[int] of var int: start, array[int] of var int: duration, var bool: b) =
  hallset_disjunctive_imp(start, duration, b)
  /\ if hallset_needs_both_ways() then fzn_disjunctive_reif(start, duration, b) else true endif;
