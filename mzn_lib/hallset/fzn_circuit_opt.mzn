include "hallset_optional.mzn";
include "subcircuit.mzn";

% The file of MiniZinc 2.6 stops at a constant <>.
predicate fzn_circuit_opt(array[int] of var opt int: successor) = hallset_optional_circuit(successor);

predicate hallset_optional_circuit(array[int] of var opt int: successor) =
  forall (node in index_set(successor)) (absent(successor[node]) \/ hallset_value(successor[node]) != node)
  /\ subcircuit(arrayXd(successor, [successor[node] default node | node in index_set(successor)]));
