include "fzn_all_different_int_reif.mzn";
include "hallset_conditions.mzn";

predicate hallset_all_different(array[int] of var int: x);

predicate fzn_all_different_int(array[int] of var int: x) = hallset_all_different(x);

predicate hallset_all_different_imp(array[int] of var int: x, var bool: b);

predicate fzn_all_different_int_imp(array[int] of var int: x, var bool: b) =
  hallset_all_different_imp(x, b)
  /\ if hallset_needs_both_ways() then fzn_all_different_int_reif(x, b) else true endif;
