include "fzn_circuit_reif.mzn";
include "hallset_conditions.mzn";

predicate hallset_circuit(array[int] of var int: successor, int: first);

predicate fzn_circuit(array[int] of var int: successor) =
  if length(successor) = 0 then
    true
  else
    forall (node in successor) (node in index_set(successor))
    /\ hallset_circuit(successor, min(index_set(successor)))
  endif;

predicate hallset_circuit_imp(array[int] of var int: successor, int: first, var bool: b);

predicate fzn_circuit_imp(array[int] of var int: successor, var bool: b) =
  if length(successor) = 0 then true else hallset_circuit_imp(successor, min(index_set(successor)), b) endif
  /\ if hallset_needs_both_ways() then fzn_circuit_reif(successor, b) else true endif;
