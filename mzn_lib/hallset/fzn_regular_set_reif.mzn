include "hallset_automata.mzn";

predicate fzn_regular_set_reif(
  array[int] of var int: x, int: states, set of int: symbols, array[int, int] of int: next, int: start,
  set of int: accepting, var bool: b
) =
  b <-> hallset_run(hallset_letters(x, symbols), next, start)[length(x)] in accepting;

% MiniZinc 2.6 looks for this name.
predicate fzn_regular_reif(
  array[int] of var int: x, int: states, set of int: symbols, array[int, int] of int: next, int: start,
  set of int: accepting, var bool: b
) =
  fzn_regular_set_reif(x, states, symbols, next, start, accepting, b);
