include "sort_fn.mzn";

% The standard file needs y to have the index set of sort(x).
predicate fzn_sort_reif(array[int] of var int: x, array[int] of var int: y, var bool: b) =
  b <-> array1d(sort(x)) = array1d(y);
