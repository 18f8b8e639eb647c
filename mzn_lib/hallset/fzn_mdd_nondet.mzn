include "hallset_diagram.mzn";

predicate fzn_mdd_nondet(
  array[int] of var int: x, int: nodes, array[int] of int: level, int: edges, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: to
) =
  hallset_diagram(x, level, from, label, [0 | e in 1..edges], to, 0);
