% A nonogram with a random picture.
include "common.mzn";

int: n = 25;
array[1..n, 1..n] of var 1..2: cell;  % 2 is black

% The pattern is the line with each white gap squeezed to one cell; white cells may repeat.
predicate shows(array[int] of var int: line, array[int] of int: picture) =
  let {
    array[int] of int: padded = [1] ++ picture ++ [1];
    array[int] of int: pattern = [padded[i] | i in 1..n + 2 where i = 1 \/ padded[i] = 2 \/ padded[max(i - 1, 1)] = 2];
    int: states = length(pattern);
    array[int, int] of int: next = array2d(1..states, 1..2, [
      if q < states /\ pattern[min(q + 1, states)] = s then q + 1 elseif s = 1 /\ pattern[q] = 1 then q else 0 endif
    | q in 1..states, s in 1..2]);
  } in regular(line, states, 2, next, 1, max(states - 1, 1)..states);

constraint forall(i in 1..n)(
  shows(cell[i, ..], [draw(1..2, i, j) | j in 1..n]) /\ shows(cell[.., i], [draw(1..2, j, i) | j in 1..n])
);

solve :: int_search(array1d(cell), input_order, indomain_max) satisfy;
