include "fzn_alldifferent_except_0_reif.mzn";
include "hallset_conditions.mzn";

predicate hallset_all_different_except_0(array[int] of var int: vs);

predicate fzn_alldifferent_except_0(array[int] of var int: vs) = hallset_all_different_except_0(vs);

predicate hallset_all_different_except_0_imp(array[int] of var int: vs, var bool: b);

predicate fzn_alldifferent_except_0_imp(array[int] of var int: vs, var bool: b) =
  hallset_all_different_except_0_imp(vs, b)
  /\ if hallset_needs_both_ways() then fzn_alldifferent_except_0_reif(vs, b) else true endif;
