include "hallset_reachability.mzn";

predicate fzn_wst(
  int: nodes, int: edges, array[int] of int: from, array[int] of int: to, array[int] of int: weight,
  array[int] of var bool: es, var int: total
) =
  hallset_spreads_from(from, to, 1, [true | v in 1..nodes], es) /\ total = sum (e in 1..edges) (weight[e] * es[e]);
