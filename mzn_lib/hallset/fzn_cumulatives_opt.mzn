include "hallset_optional.mzn";
include "cumulatives.mzn";

% The standard file needs the tasks to count from 1.
predicate fzn_cumulatives_opt(
  array[int] of var opt int: start, array[int] of var int: duration, array[int] of var int: usage,
  array[int] of var int: machine, array[int] of var int: bound, bool: is_upper, int: first_machine
) =
  fzn_cumulatives(
    [hallset_value(s) | s in start], [duration[t] * occurs(start[t]) | t in index_set(start)], array1d(usage),
    array1d(machine), bound, is_upper, first_machine
  );
