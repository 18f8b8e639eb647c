% The travelling salesman.
include "../globals/common.mzn";

set of int: Town = 1..150;
array[Town, Town] of int: way = array2d(Town, Town, [apart(a, b) | a, b in Town]);
array[Town] of var Town: after;

constraint circuit(after);

solve minimize sum(t in Town)(way[t, after[t]]);
