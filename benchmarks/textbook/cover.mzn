% The cheapest stations that reach every village.
include "../globals/common.mzn";

set of int: Station = 1..700;
array[Station] of var bool: built;

constraint forall(village in 1..220)(exists(k in 1..24)(built[draw(Station, village, k)]));

solve minimize sum(s in Station)(draw(1..100, s, 0) * built[s]);
