include "fzn_global_cardinality_reif.mzn";
include "hallset_conditions.mzn";

predicate hallset_global_cardinality(array[int] of var int: x, array[int] of int: cover, array[int] of var int: counts);

% The standard library states the closed form through this one.
predicate fzn_global_cardinality(array[int] of var int: x, array[int] of int: cover, array[int] of var int: counts) =
  forall (c in counts) (c in 0..length(x)) /\ hallset_global_cardinality(x, cover, counts);

predicate hallset_global_cardinality_imp(
  array[int] of var int: x, array[int] of int: cover, array[int] of var int: counts, var bool: b
);

predicate fzn_global_cardinality_imp(
  array[int] of var int: x, array[int] of int: cover, array[int] of var int: counts, var bool: b
) =
  hallset_global_cardinality_imp(x, cover, counts, b)
  /\ if hallset_needs_both_ways() then fzn_global_cardinality_reif(x, cover, counts, b) else true endif;
