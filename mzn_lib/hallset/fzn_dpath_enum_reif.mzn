include "hallset_graphs.mzn";

predicate fzn_dpath_reif(
  array[int] of int: from, array[int] of int: to, var int: source, var int: sink, array[int] of var bool: ns,
  array[int] of var bool: es, var bool: b
) =
  b <-> hallset_dtree(from, to, source, ns, es) /\ hallset_has_no_branch(from, to, source, sink, ns, es);
