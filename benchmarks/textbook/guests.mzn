% The weightiest guests of whom no two have quarrelled: independent set.
include "../globals/common.mzn";

set of int: Guest = 1..90;
array[Guest] of var bool: invited;

constraint forall(a, b in Guest where a < b /\ draw(1..100, a, b) <= 8)(not (invited[a] /\ invited[b]));

solve maximize sum(g in Guest)(draw(1..50, g, 0) * invited[g]);
