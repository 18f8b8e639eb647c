include "hallset_walks.mzn";

% A walk from one node that moves must first return after as many steps as there are such nodes.
predicate fzn_subcircuit_reif(array[int] of var int: successor, var bool: b) =
  if length(successor) = 0 then
    b
  else
    let {
      set of int: nodes = index_set(successor);
      var int: moving = sum (node in nodes) (successor[node] != node);
      var int: start = min(nodes) + max (node in nodes) ((node - min(nodes)) * (successor[node] != node));
      array[int] of var int: walk = hallset_walk(successor, start);
    } in b <-> forall (node in successor) (node in nodes)
      /\ forall (step in 1..card(nodes)) (step <= moving -> (walk[step] = start <-> step = moving))
  endif;
