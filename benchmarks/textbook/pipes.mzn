% Transport with a charge for each route that is used.
include "../globals/common.mzn";

set of int: Well = 1..6;
set of int: Farm = 1..12;
array[Well, Farm] of var 0..100: flow;
array[Well, Farm] of var bool: laid;

constraint forall(w in Well)(sum(flow[w, ..]) <= draw(70..100, w, 0));
constraint forall(f in Farm)(sum(flow[.., f]) = draw(10..50, f, -5));
constraint forall(w in Well, f in Farm)(flow[w, f] > 0 -> laid[w, f]);

solve minimize sum(w in Well, f in Farm)(draw(3..8, w, f) * flow[w, f] + draw(100..400, w, 100 + f) * laid[w, f]);
