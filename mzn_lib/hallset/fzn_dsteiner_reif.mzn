include "hallset_graphs.mzn";

predicate fzn_dsteiner_reif(
  int: nodes, int: edges, array[int] of int: from, array[int] of int: to, array[int] of int: weight, var int: root,
  array[int] of var bool: ns, array[int] of var bool: es, var int: total, var bool: b
) =
  b <-> hallset_dtree(from, to, root, ns, es) /\ total = sum (e in 1..edges) (weight[e] * es[e]);
