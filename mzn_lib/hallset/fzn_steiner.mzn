include "hallset_graphs.mzn";
include "hallset_reachability.mzn";

% Any chosen node serves as the root, so the search need not try them all.
predicate fzn_steiner(
  int: nodes, int: edges, array[int] of int: from, array[int] of int: to, array[int] of int: weight,
  array[int] of var bool: ns, array[int] of var bool: es, var int: total
) =
  let { array[int] of int: sure = [v | v in 1..nodes where if is_fixed(ns[v]) then fix(ns[v]) else false endif] } in
  hallset_spreads_from(from, to, if length(sure) > 0 then sure[1] else hallset_some_node(ns) endif, ns, es)
  /\ total = sum (e in 1..edges) (weight[e] * es[e]);
