include "hallset_graphs.mzn";

predicate fzn_steiner_reif(
  int: nodes, int: edges, array[int] of int: from, array[int] of int: to, array[int] of int: weight,
  array[int] of var bool: ns, array[int] of var bool: es, var int: total, var bool: b
) =
  b <-> hallset_tree(from, to, hallset_some_node(ns), ns, es) /\ total = sum (e in 1..edges) (weight[e] * es[e]);
