% A year's common lessons, and three streams whose own lessons, each within a window, leave one period free.
include "all_different.mzn";
include "chance.mzn";
int: periods;
int: own = 4;
int: window = 6;
array[1..periods - own - 1] of var 1..periods: common;
array[1..3, 1..own] of var 1..periods: stream;
constraint forall(s in 1..3)(all_different(common ++ stream[s, ..]));
constraint forall(s in 1..3, k in 1..own)(
  let { int: first = 1 + draw(10 * s + k, periods - window + 1) } in stream[s, k] in first..first + window - 1);
solve satisfy;
