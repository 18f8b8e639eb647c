% One bag, in which worth follows weight closely.
include "../globals/common.mzn";

array[int] of int: kilos = [draw(10..600, i, 0) | i in 1..130];
array[index_set(kilos)] of var 0..1: packed;

constraint sum(i in index_set(kilos))(kilos[i] * packed[i]) <= 2 * sum(kilos) div 5;

solve maximize sum(i in index_set(kilos))((kilos[i] + 60) * packed[i]);
