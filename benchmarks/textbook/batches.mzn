% When to start a batch, against the cost of storing it: lot sizing.
include "../globals/common.mzn";

set of int: Week = 1..36;
array[Week] of var bool: started;
array[Week] of var 0..500: made;
array[0..max(Week)] of var 0..1500: stored;

constraint stored[0] = 0;
constraint forall(w in Week)(made[w] <= 500 * started[w] /\ stored[w - 1] + made[w] = draw(15..220, w, 0) + stored[w]);

solve minimize sum(w in Week)(draw(250..1000, w, 1) * started[w] + 2 * stored[w]);
