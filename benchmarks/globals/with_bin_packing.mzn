% The fewest bins.
include "common.mzn";

int: n = 40;
array[1..n] of int: weight = reverse(sort([draw(15..60, i, 0) | i in 1..n]));
array[1..n] of var 1..n: bin;

constraint bin_packing(100, bin, weight) /\ forall(i in 1..n)(bin[i] <= i);
constraint max(bin) * 100 >= sum(weight);

solve :: int_search(bin, input_order, indomain_min) minimize max(bin);
