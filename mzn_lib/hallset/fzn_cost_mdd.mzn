include "hallset_diagram.mzn";

predicate fzn_cost_mdd(
  array[int] of var int: x, int: nodes, array[int] of int: level, int: edges, array[int] of int: from,
  array[int] of set of int: label, array[int] of int: cost, array[int] of int: to, var int: total
) =
  hallset_diagram(x, level, from, label, cost, to, total);
