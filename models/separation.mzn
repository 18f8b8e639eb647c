% I_n, from Theorem 9 of Bessiere et al. (AAAI 2010). It has no solution. Reasoning on both groups together sees
% that at once; search with each all-different alone takes exponential time. Run with -D n=8.

include "stated_groups.mzn";

int: n;
int: spare = if occurs(extra_values) then deopt(extra_values) else 0 endif;
opt int: extra_values;  % values added at the top; one makes it satisfiable

array[1..n] of var 1..2 * n - 1: X;
array[1..2 * n] of var 1..4 * n - 1 + spare: Y;
array[1..n] of var 2 * n..4 * n - 1 + spare: Z;

constraint groups_differ(X ++ Y ++ Z, [1..3 * n, n + 1..4 * n]);

solve :: int_search(X ++ Y ++ Z, input_order, indomain_min) satisfy;
