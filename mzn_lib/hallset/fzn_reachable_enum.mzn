include "hallset_reachability.mzn";

predicate fzn_reachable(
  array[int] of int: from, array[int] of int: to, var int: root,
  array[int] of var bool: ns, array[int] of var bool: es
) =
  hallset_has_root(root, ns) /\ hallset_is_one_piece(from, to, ns, es);
