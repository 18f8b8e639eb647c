% Colour a random graph with the fewest colours, which first occur in their order.
include "common.mzn";

int: n = 55;
array[1..n] of var 1..14: colour;

constraint forall(i, j in 1..n where i < j /\ draw(1..100, i, j) <= 45)(colour[i] != colour[j]);
constraint value_precede_chain([k | k in 1..14], colour);

solve :: int_search(colour, first_fail, indomain_min) minimize max(colour);
