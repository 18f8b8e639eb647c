include "hallset_optional.mzn";
include "fzn_cumulative_reif.mzn";

predicate fzn_cumulative_opt_reif(
  array[int] of var opt int: start, array[int] of var int: duration, array[int] of var int: usage, var int: capacity,
  var bool: b
) =
  fzn_cumulative_reif(
    [hallset_value(s) | s in start], array1d(duration), [usage[t] * occurs(start[t]) | t in index_set(start)],
    capacity, b
  );
