% The standard file looks for the indices in the set, in place of the values.
predicate fzn_sum_set_reif(
  array[int] of int: values, array[int] of int: weights, var set of int: chosen, var int: total, var bool: b
) =
  b <-> total = sum (i in index_set(values)) (weights[i] * (values[i] in chosen));
