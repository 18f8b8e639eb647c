include "hallset_precedence.mzn";

predicate fzn_seq_precede_chain_int_reif(array[int] of var int: x, var bool: b) =
  b <-> hallset_rises_by_one(array1d(x));
