% A Latin square, or with box > 1 a Sudoku, in which a percentage of the cells of a full grid are given.
include "all_different.mzn";
include "chance.mzn";
int: n;
int: box;
int: given;
set of int: Line = 0..n - 1;
array[Line, Line] of var Line: cell;
array[int] of int: symbol = sort_by([v | v in Line], [draw(n * n + v, 1000000) | v in Line]);
constraint forall(r, c in Line where draw(r * n + c, 100) < given)(
  cell[r, c] = symbol[1 + (r * box + (if box > 1 then r div box else 0 endif) + c) mod n]);
constraint forall(k in Line)(all_different(cell[k, ..]) /\ all_different(cell[.., k]));
constraint box > 1 -> forall(top, left in 0..box - 1)(
  all_different([cell[top * box + r, left * box + c] | r, c in 0..box - 1]));
solve satisfy;
