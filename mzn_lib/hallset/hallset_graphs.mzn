% Properties of the chosen nodes `ns` and edges `es` of a graph, for use in any context: all auxiliary variables are
% functions of the choice. Each takes a round per node, so its size is the number of nodes times that of edges.

% Which nodes the chosen edges lead to from `root`.
function array[int] of var bool: hallset_reached(
  array[int] of int: from, array[int] of int: to, var int: root, set of int: nodes, array[int] of var bool: es
) :: promise_total =
  let {
    array[nodes] of set of int: into = array1d(nodes, [{e | e in index_set(to) where to[e] = v} | v in nodes]);
    array[1..card(nodes), nodes] of var bool: reached;
    constraint forall (v in nodes) (reached[1, v] <-> root = v);
    constraint forall (k in 2..card(nodes), v in nodes) (
      reached[k, v] <-> reached[k - 1, v] \/ exists (e in into[v]) (es[e] /\ reached[k - 1, from[e]])
    );
  } in array1d(nodes, [reached[card(nodes), v] | v in nodes]);

% If some chosen node leads to all, then so does the highest one to which no lower one leads.
function var int: hallset_likeliest_root(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es
) :: promise_total =
  let {
    set of int: nodes = index_set(ns);
    array[nodes] of set of int: into = array1d(nodes, [{e | e in index_set(to) where to[e] = v} | v in nodes]);
    array[1..card(nodes), nodes] of var nodes: lowest;
    constraint forall (v in nodes) (lowest[1, v] = v);
    constraint forall (k in 2..card(nodes), v in nodes) (
      lowest[k, v] = min([lowest[k - 1, v]] ++ [[v, lowest[k - 1, from[e]]][1 + es[e]] | e in into[v]])
    );
  } in hallset_some_node(array1d(nodes, [ns[v] /\ lowest[card(nodes), v] = v | v in nodes]));

% The highest chosen node, if there is one.
function var int: hallset_some_node(array[int] of var bool: ns) :: promise_total =
  if length(ns) = 0 then
    0
  else
    let { int: first = min(index_set(ns)) } in first + max (v in index_set(ns)) ((v - first) * ns[v])
  endif;

predicate hallset_dreachable(
  array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns, array[int] of var bool: es
) =
  let { array[int] of var bool: reached = hallset_reached(from, to, root, index_set(ns), es) } in
  exists (v in index_set(ns)) (root = v)
  /\ forall (e in index_set(es)) (es[e] -> ns[from[e]] /\ ns[to[e]])
  /\ forall (v in index_set(ns)) (ns[v] <-> reached[v]);

predicate hallset_reachable(
  array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns, array[int] of var bool: es
) =
  hallset_dreachable(from ++ to, to ++ from, root, ns, es ++ es);

predicate hallset_dtree(
  array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns, array[int] of var bool: es
) =
  sum(es) = sum(ns) - 1 /\ hallset_dreachable(from, to, root, ns, es);

predicate hallset_tree(
  array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns, array[int] of var bool: es
) =
  sum(es) = sum(ns) - 1 /\ hallset_reachable(from, to, root, ns, es);

% Whether a tree that holds `source` is a path from there to `sink`.
predicate hallset_has_no_branch(
  array[int] of int: from, array[int] of int: to, var int: source, var int: sink, array[int] of var bool: ns,
  array[int] of var bool: es
) =
  exists (v in index_set(ns)) (ns[v] /\ sink = v)
  /\ forall (v in index_set(ns)) (
    sum (e in index_set(es) where v in {from[e], to[e]}) (es[e]) + (source = v) + (sink = v) <= 2
  );
