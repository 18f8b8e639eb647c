% Three colours on a square, unlike on neighbours, and the least of its eight images.
include "common.mzn";

int: n = 40 + seed;
array[1..n, 1..n] of var 0..2: cell;

constraint forall(i in 1..n, j in 1..n - 1)(cell[i, j] != cell[i, j + 1] /\ cell[j, i] != cell[j + 1, i]);

constraint forall(down, across, turn in [false, true] where down \/ across \/ turn)(
  lex_lesseq(array1d(cell), [
    let { int: r = if down then n + 1 - i else i endif; int: c = if across then n + 1 - j else j endif } in
    if turn then cell[c, r] else cell[r, c] endif
    | i, j in 1..n]));

solve :: int_search(array1d(cell), input_order, indomain_max) satisfy;
