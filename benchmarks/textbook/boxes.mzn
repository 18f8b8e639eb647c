% The fewest boxes: bin packing.
include "../globals/common.mzn";

array[int] of int: size = [draw(15..85, i, 0) | i in 1..42];
array[index_set(size)] of var index_set(size): box;

constraint bin_packing(120, box, size);

solve minimize max(box);
