include "hallset_precedence.mzn";

% The standard file forbids empty sets.
predicate fzn_seq_precede_chain_set(array[int] of var set of int: x) = hallset_rises_by_one(hallset_largest_members(x));
