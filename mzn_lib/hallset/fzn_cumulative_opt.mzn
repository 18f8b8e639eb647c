include "hallset_optional.mzn";
include "fzn_cumulative.mzn";

% An absent task uses nothing. The standard file has a sum for each moment, up to 5,000 of them.
predicate fzn_cumulative_opt(
  array[int] of var opt int: start, array[int] of var int: duration, array[int] of var int: usage, var int: capacity
) =
  fzn_cumulative(
    [hallset_value(s) | s in start], array1d(duration), [usage[t] * occurs(start[t]) | t in index_set(start)],
    capacity
  );
