% Which depots to open, and whom each serves.
include "../globals/common.mzn";

set of int: Shop = 1..48;
set of int: Depot = 1..15;
array[Shop, Depot] of int: way = array2d(Shop, Depot, [apart(s, 100 + d) | s in Shop, d in Depot]);
array[Depot] of var bool: used;
array[Shop] of var Depot: depot;

constraint forall(s in Shop)(used[depot[s]]);
constraint forall(d in Depot)(sum(s in Shop)(draw(5..30, s, 0) * (depot[s] = d)) <= 190);

solve minimize sum(s in Shop)(way[s, depot[s]]) + sum(d in Depot)(draw(250..750, d, 1) * used[d]);
