include "hallset_graphs.mzn";

predicate fzn_wst_reif(
  int: nodes, int: edges, array[int] of int: from, array[int] of int: to, array[int] of int: weight,
  array[int] of var bool: es, var int: total, var bool: b
) =
  b <-> hallset_tree(from, to, 1, [true | v in 1..nodes], es) /\ total = sum (e in 1..edges) (weight[e] * es[e]);
