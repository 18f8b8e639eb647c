% Shifts with a break, to cover each hour of four days.
include "../globals/common.mzn";

set of int: Hour = 0..95;
array[Hour] of var 0..50: starting;

constraint forall(h in Hour)(sum(ago in 0..7 where ago != 3)(starting[(h + 96 - ago) mod 96]) >= draw(8..50, h, 0));

solve minimize sum(h in Hour)(draw(70..130, h, 1) * starting[h]);
