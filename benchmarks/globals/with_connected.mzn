% The most valuable connected region of a given size, on a grid.
include "common.mzn";

int: side = 6;
int: n = side * side;
array[int] of int: from = [v | v in 1..n where v mod side != 0] ++ [v | v in 1..n - side];
array[int] of int: to = [v + 1 | v in 1..n where v mod side != 0] ++ [v + side | v in 1..n - side];
array[1..n] of var bool: ns;
array[index_set(from)] of var bool: es;

constraint forall(e in index_set(es))(es[e] <-> ns[from[e]] /\ ns[to[e]]);
constraint connected(from, to, ns, es) /\ sum(ns) = 10;

solve :: bool_search(ns, input_order, indomain_max) maximize sum(v in 1..n)(draw(0..9, v, 0) * ns[v]);
