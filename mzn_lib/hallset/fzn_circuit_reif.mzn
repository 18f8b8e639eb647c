include "hallset_walks.mzn";

predicate fzn_circuit_reif(array[int] of var int: successor, var bool: b) =
  let { int: n = length(successor) } in
  if n <= 1 then
    b = (n = 0)
  else
    let {
      int: start = min(index_set(successor));
      array[int] of var int: walk = hallset_walk(successor, start);
    } in b <-> forall (node in successor) (node in index_set(successor))
      /\ forall (step in 1..n - 1) (walk[step] != start) /\ walk[n] = start
  endif;
