% The native constraints on graphs, whose nodes count from 1, and their forms for any index set.

predicate hallset_rooted(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es,
  array[int] of var bool: roots
);

predicate hallset_connected(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es
);

predicate hallset_connected_imp(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es, var bool: b
);

function array[int] of int: hallset_from_one(array[int] of int: ends, set of int: nodes) =
  [node + 1 - min(nodes) | node in ends];

predicate hallset_has_root(var int: root, array[int] of var bool: ns) =
  root in index_set(ns) /\ forall (v in index_set(ns)) (root = v -> ns[v]);

predicate hallset_leads_from(
  array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns, array[int] of var bool: es
) =
  let { set of int: nodes = index_set(ns) } in
  root in nodes
  /\ hallset_rooted(
    hallset_from_one(from, nodes), hallset_from_one(to, nodes), array1d(ns), array1d(es), [root = v | v in nodes]
  );

predicate hallset_is_one_piece(
  array[int] of int: from, array[int] of int: to, array[int] of var bool: ns, array[int] of var bool: es
) =
  hallset_connected(hallset_from_one(from, index_set(ns)), hallset_from_one(to, index_set(ns)), array1d(ns), array1d(es));

% One edge enters each chosen node but the root.
predicate hallset_branches_from(
  array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns, array[int] of var bool: es
) =
  hallset_leads_from(from, to, root, ns, es)
  /\ forall (v in index_set(ns)) (sum (e in index_set(es) where to[e] = v) (es[e]) + (root = v) = ns[v]);

% Each chosen edge points away from the root. As a sum, that gives the relaxation a far better bound than an `or` would.
predicate hallset_spreads_from(
  array[int] of int: from, array[int] of int: to, var int: root, array[int] of var bool: ns, array[int] of var bool: es
) =
  let { int: count = length(es); array[1..2 * count] of var bool: arcs } in
  forall (e in 1..count) (array1d(es)[e] = arcs[e] + arcs[count + e])
  /\ hallset_branches_from(array1d(from) ++ array1d(to), array1d(to) ++ array1d(from), root, ns, arcs);
