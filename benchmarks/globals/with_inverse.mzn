% Seat guests in a row, with wishes about seats and about neighbours.
include "common.mzn";

int: n = 300;
array[1..n] of var 1..n: seat;
array[1..n] of var 1..n: guest;

constraint inverse(seat, guest);
constraint forall(g in 1..n)(seat[g] in {draw(1..n, g, k) | k in 1..7});
constraint forall(s in 2..n)(abs(guest[s] - guest[s - 1]) >= 75);

solve :: int_search(seat, first_fail, indomain_min) satisfy;
