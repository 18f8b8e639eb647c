include "fzn_value_precede_int_opt.mzn";

predicate fzn_value_precede_chain_int_opt(array[int] of int: order, array[int] of var opt int: x) =
  forall (i in index_set(order) where i - 1 in index_set(order)) (fzn_value_precede_int_opt(order[i - 1], order[i], x));
