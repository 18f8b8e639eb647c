% Give rooms to as many requests as possible; 0 turns a request down.
include "common.mzn";

int: requests = 30;
int: rooms = 24;
array[1..requests] of var 0..rooms: room;

constraint forall(i in 1..requests)(room[i] in {0} union {draw(1..rooms, i, k) | k in 1..3});
constraint alldifferent_except_0(room);

solve :: int_search(room, first_fail, indomain_max) maximize sum(i in 1..requests)(draw(1..9, i, 0) * (room[i] > 0));
