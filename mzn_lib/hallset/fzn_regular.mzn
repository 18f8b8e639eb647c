predicate hallset_regular(
  array[int] of var int: x, int: states, int: symbols, array[int] of int: next, int: start, set of int: accepting
);

predicate fzn_regular(
  array[int] of var int: x, int: states, int: symbols, array[int, int] of int: next, int: start, set of int: accepting
) =
  forall (symbol in x) (symbol in 1..symbols) /\ hallset_regular(x, states, symbols, array1d(next), start, accepting);
