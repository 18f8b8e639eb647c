% The shortest way through every town, as a list of the towns in order.
include "../globals/common.mzn";

set of int: Town = 1..80;
array[Town, Town] of int: way = array2d(Town, Town, [apart(a, b) | a, b in Town]);
array[Town] of var Town: stop;

constraint all_different(stop);

solve minimize sum(day in Town where day > 1)(way[stop[day - 1], stop[day]]);
