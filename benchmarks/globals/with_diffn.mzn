% The shortest strip that holds some rectangles.
include "common.mzn";

int: n = 11;
int: width = 12;
array[1..n] of int: dx = [draw(2..7, i, 1) | i in 1..n];
array[1..n] of int: dy = [draw(2..7, i, 2) | i in 1..n];
array[1..n] of var 0..sum(dx): x;
array[1..n] of var 0..width: y;
var (sum(i in 1..n)(dx[i] * dy[i]) div width)..sum(dx): length;

constraint forall(i in 1..n)(x[i] + dx[i] <= length /\ y[i] <= width - dy[i]);
constraint diffn(x, y, dx, dy);

solve :: seq_search([int_search(x, smallest, indomain_min), int_search(y, first_fail, indomain_min)]) minimize length;
