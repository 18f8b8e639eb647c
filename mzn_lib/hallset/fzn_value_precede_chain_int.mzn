predicate hallset_value_precede_chain(array[int] of int: order, array[int] of var int: x);

predicate fzn_value_precede_chain_int(array[int] of int: order, array[int] of var int: x) =
  hallset_value_precede_chain(array1d(order), array1d(x));
