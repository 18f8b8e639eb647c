% Teams of four, numbered from 0 in the order of their first members, with rivals apart.
include "common.mzn";

int: teams = 40 + 5 * seed;
int: n = 4 * teams;
array[1..n] of var 0..teams - 1: team;

constraint global_cardinality(team, [k | k in 0..teams - 1], [4 | k in 1..teams]);
constraint forall(i in 2..n, k in 1..20)(team[i] != team[draw(1..i - 1, i, k)]);
constraint value_precede_chain([k | k in 0..teams - 1], team);

solve :: int_search(team, input_order, indomain_max) satisfy;
