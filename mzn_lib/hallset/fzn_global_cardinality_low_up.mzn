include "fzn_global_cardinality_low_up_reif.mzn";
include "hallset_conditions.mzn";
include "fzn_global_cardinality.mzn";

% The standard library states the closed form through this one.
predicate fzn_global_cardinality_low_up(
  array[int] of var int: x, array[int] of int: cover, array[int] of int: fewest, array[int] of int: most
) =
  let {
    array[index_set(cover)] of var 0..length(x): counts;
  } in forall (k in index_set(cover)) (counts[k] >= fewest[k] /\ counts[k] <= most[k])
    /\ hallset_global_cardinality(x, cover, counts);

predicate fzn_global_cardinality_low_up_imp(
  array[int] of var int: x, array[int] of int: cover, array[int] of int: fewest, array[int] of int: most,
  var bool: b
) =
  let { array[index_set(cover)] of var 0..length(x): counts } in
  hallset_global_cardinality(x, cover, counts) /\ forall (k in index_set(cover)) (b -> counts[k] in fewest[k]..most[k])
  /\ if hallset_needs_both_ways() then fzn_global_cardinality_low_up_reif(x, cover, fewest, most, b) else true endif;
