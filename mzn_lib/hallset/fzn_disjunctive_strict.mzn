include "fzn_disjunctive_strict_reif.mzn";
include "hallset_conditions.mzn";

predicate hallset_disjunctive_strict(array[int] of var int: start, array[int] of var int: duration);

predicate fzn_disjunctive_strict(array[int] of var int: start, array[int] of var int: duration) =
  hallset_disjunctive_strict(start, duration);

predicate hallset_disjunctive_strict_imp(array[int] of var int: start, array[int] of var int: duration, var bool: b);

predicate fzn_disjunctive_strict_imp(array[int] of var int: start, array[int] of var int: duration, var bool: b) =
  hallset_disjunctive_strict_imp(start, duration, b)
  /\ if hallset_needs_both_ways() then fzn_disjunctive_strict_reif(start, duration, b) else true endif;
