include "fzn_cumulative_reif.mzn";
include "hallset_conditions.mzn";

predicate hallset_cumulative(
  array[int] of var int: start, array[int] of var int: duration, array[int] of var int: usage, var int: capacity
);

predicate fzn_cumulative(
  array[int] of var int: start, array[int] of var int: duration, array[int] of var int: usage, var int: capacity
) =
  if length(start) = 0 then true else hallset_cumulative(start, duration, usage, capacity) endif;

predicate hallset_cumulative_imp(
  array[int] of var int: start, array[int] of var int: duration, array[int] of var int: usage, var int: capacity,
  var bool: b
);

predicate fzn_cumulative_imp(
  array[int] of var int: start, array[int] of var int: duration, array[int] of var int: usage, var int: capacity,
  var bool: b
) =
  if length(start) = 0 then true else hallset_cumulative_imp(start, duration, usage, capacity, b) endif
  /\ if hallset_needs_both_ways() then fzn_cumulative_reif(start, duration, usage, capacity, b) else true endif;
