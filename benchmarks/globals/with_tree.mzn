% The cheapest tree that joins some points of a grid.
include "common.mzn";

int: side = 5;
int: n = side * side;
array[int] of int: from = [v | v in 1..n where v mod side != 0] ++ [v | v in 1..n - side];
array[int] of int: to = [v + 1 | v in 1..n where v mod side != 0] ++ [v + side | v in 1..n - side];
array[1..n] of var bool: ns;
array[index_set(from)] of var bool: es;

constraint forall(k in 1..6)(ns[draw(1..n, k, 1)]);
constraint tree(n, length(es), from, to, draw(1..n, 1, 1), ns, es);

solve :: bool_search(es, input_order, indomain_min) minimize sum(e in index_set(es))(draw(1..9, e, 0) * es[e]);
