% In a graph without a cycle, no walk has as many edges as there are nodes.
% Like the standard plain form, this asks of a chosen edge only that the node it enters is chosen.
predicate fzn_dag_reif(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es, var bool: b
) =
  let {
    set of int: nodes = index_set(ns);
    array[nodes] of set of int: into = array1d(nodes, [{e | e in index_set(to) where to[e] = v} | v in nodes]);
    array[0..card(nodes), nodes] of var bool: ends_walk;
  } in forall (v in nodes) (ends_walk[0, v])
    /\ forall (k in 1..card(nodes), v in nodes) (
      ends_walk[k, v] <-> exists (e in into[v]) (es[e] /\ ends_walk[k - 1, from[e]])
    )
    /\ (b <-> forall (e in index_set(es)) (es[e] -> ns[to[e]]) /\ not exists (v in nodes) (ends_walk[card(nodes), v]));
