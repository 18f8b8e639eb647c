% In the standard file, the definitions of the partial sums fall inside the equivalence.
predicate fzn_sliding_sum_reif(int: low, int: high, int: width, array[int] of var int: x, var bool: b) =
  let { array[int] of var int: terms = array1d(x) } in
  b <-> forall (first in 1..length(x) - width + 1) (sum (i in first..first + width - 1) (terms[i]) in low..high);
