predicate hallset_circuit(array[int] of var int: successor, int: first);

predicate fzn_circuit(array[int] of var int: successor) =
  if length(successor) = 0 then
    true
  else
    forall (node in successor) (node in index_set(successor))
    /\ hallset_circuit(successor, min(index_set(successor)))
  endif;
