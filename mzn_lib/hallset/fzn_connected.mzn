include "hallset_reachability.mzn";

predicate fzn_connected(
  array[int] of int: from, array[int] of int: to,
  array[int] of var bool: ns, array[int] of var bool: es
) =
  exists(ns) /\ hallset_is_one_piece(from, to, ns, es);
