% Teams that often meet should sit near each other: quadratic assignment.
include "../globals/common.mzn";

set of int: Team = 1..30;
array[Team, Team] of int: way = array2d(Team, Team, [apart(a, b) | a, b in Team]);
array[Team] of var Team: office;

constraint all_different(office);

solve minimize sum(a, b in Team where a < b /\ draw(1..3, a, b) = 1)(draw(1..9, b, a) * way[office[a], office[b]]);
