% Loads from mills to bakeries.
include "../globals/common.mzn";

set of int: Mill = 1..14;
set of int: Bakery = 1..32;
array[Mill, Bakery] of var 0..800: load;

constraint forall(m in Mill)(sum(load[m, ..]) <= draw(550..800, m, 0));
constraint forall(b in Bakery)(sum(load[.., b]) >= draw(90..320, b, 1));

solve minimize sum(m in Mill, b in Bakery)(apart(m, 100 + b) * load[m, b]);
