include "fzn_connected_reif.mzn";
include "hallset_conditions.mzn";
include "hallset_reachability.mzn";

predicate fzn_connected(
  array[int] of int: from, array[int] of int: to,
  array[int] of var bool: ns, array[int] of var bool: es
) =
  exists(ns) /\ hallset_is_one_piece(from, to, ns, es);

predicate fzn_connected_imp(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es,
  var bool: b
) =
  (b -> exists(ns))
  /\ hallset_connected_imp(
    hallset_from_one(from, index_set(ns)), hallset_from_one(to, index_set(ns)), array1d(ns), array1d(es), b
  )
  /\ if hallset_needs_both_ways() then fzn_connected_reif(from, to, ns, es, b) else true endif;
