include "hallset_automata.mzn";

predicate fzn_regular_reif(
  array[int] of var int: x, int: states, int: symbols, array[int, int] of int: next, int: start, set of int: accepting,
  var bool: b
) =
  b <-> hallset_run(hallset_letters(x, 1..symbols), next, start)[length(x)] in accepting;
