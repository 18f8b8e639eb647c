% The standard files need `sets` to count from 1.
predicate fzn_sum_pred(var int: i, array[int] of set of int: sets, array[int] of int: weights, var int: total) =
  total = arrayXd(sets, [sum (k in members) (weights[k]) | members in sets])[i];
