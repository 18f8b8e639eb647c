include "hallset_graphs.mzn";

predicate fzn_dconnected_reif(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es, var bool: b
) =
  b <-> hallset_dreachable(from, to, hallset_likeliest_root(from, to, ns, es), ns, es);
