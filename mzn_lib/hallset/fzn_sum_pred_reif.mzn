predicate fzn_sum_pred_reif(
  var int: i, array[int] of set of int: sets, array[int] of int: weights, var int: total, var bool: b
) =
  b <-> total = arrayXd(sets, [sum (k in members) (weights[k]) | members in sets])[i];
