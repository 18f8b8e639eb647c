include "nosets.mzn";

% CP-SAT expands a table look-up for each pair into more Booleans than it can presolve in a minute. Where the penalty
% is convex from distance 1 on, a maximum of lines suits it far better. See mzn_lib/distance_cost.mzn for `probe`.
function var int: distance_cost_total(array[int] of var int: x, array[int] of int: first, array[int] of int: second,
    array[int] of int: weight, array[int] of int: penalty, int: probe) :: promise_total =
  let {
    int: reach = length(penalty);
    array[int] of int: price = array1d(0..reach + 1, penalty ++ [0, 0]);
    array[int] of int: slope = [price[d + 1] - price[d] | d in 1..reach];
  } in
  if forall(d in 2..reach)(slope[d - 1] <= slope[d]) then
    sum(k in index_set(weight))(weight[k] * let { var int: apart = abs(x[first[k]] - x[second[k]]) } in
      max([price[d] + slope[d] * (apart - d) | d in 1..reach where d = 1 \/ slope[max(d - 1, 1)] != slope[d]])
      + (price[0] - price[1] + slope[1]) * (apart = 0))
  else sum(k in index_set(weight))(weight[k] * price[min(abs(x[first[k]] - x[second[k]]), reach)])
  endif;
