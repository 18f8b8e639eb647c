include "hallset_reachability.mzn";

predicate fzn_tree(
  array[int] of int: from, array[int] of int: to, var int: root,
  array[int] of var bool: ns, array[int] of var bool: es
) =
  hallset_spreads_from(from, to, root, ns, es);
