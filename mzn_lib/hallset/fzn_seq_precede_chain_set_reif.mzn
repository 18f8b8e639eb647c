include "hallset_precedence.mzn";

predicate fzn_seq_precede_chain_set_reif(array[int] of var set of int: x, var bool: b) =
  b <-> hallset_rises_by_one(hallset_largest_members(x));
