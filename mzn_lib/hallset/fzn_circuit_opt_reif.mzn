include "fzn_circuit_opt.mzn";

predicate fzn_circuit_opt_reif(array[int] of var opt int: successor, var bool: b) =
  b <-> hallset_optional_circuit(successor);
