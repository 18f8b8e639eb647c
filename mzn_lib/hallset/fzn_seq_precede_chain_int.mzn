include "hallset_precedence.mzn";

% The standard file fails if all values are negative.
predicate fzn_seq_precede_chain_int(array[int] of var int: x) = hallset_rises_by_one(array1d(x));
