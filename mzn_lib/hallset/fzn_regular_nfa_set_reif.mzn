include "hallset_automata.mzn";

predicate fzn_regular_nfa_reif(
  array[int] of var int: x, int: states, set of int: symbols, array[int, int] of set of int: next, int: start,
  set of int: accepting, var bool: b
) =
  hallset_nfa_accepts(array1d(x), next, start, accepting, b);
