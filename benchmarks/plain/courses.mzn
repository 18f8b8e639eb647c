% A year's common lessons, and three streams with lessons of their own that leave one period free.
% Each lesson has a window, and some lessons of different streams must come in order.
include "all_different.mzn";
include "chance.mzn";
int: periods;
int: own = 5;
int: common = periods - own - 1;
array[1..common] of var 1..periods: shared;
array[1..3, 1..own] of var 1..periods: stream;
constraint forall(s in 1..3)(all_different(shared ++ stream[s, ..]));
constraint forall(s in 1..3, k in 1..own)(
  let { int: first = 1 + draw(10 * s + k, periods - 2) } in stream[s, k] in first..first + periods div 3);
constraint forall(k in 1..own where draw(100 + k, 2) = 0)(stream[1, k] < stream[2, k]);
solve satisfy;
