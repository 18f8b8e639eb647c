include "hallset_automata.mzn";

% MiniZinc 2.10 warns unless these names are those of the plain form.
predicate fzn_regular_nfa_reif(
  array[int] of var int: xs, int: Q, set of int: S, array[int, int] of set of int: d, int: q0, set of int: F,
  var bool: b
) =
  hallset_nfa_accepts(array1d(xs), d, q0, F, b);
