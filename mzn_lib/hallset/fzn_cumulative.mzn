predicate hallset_cumulative(
  array[int] of var int: start, array[int] of var int: duration, array[int] of var int: usage, var int: capacity
);

predicate fzn_cumulative(
  array[int] of var int: start, array[int] of var int: duration, array[int] of var int: usage, var int: capacity
) =
  if length(start) = 0 then true else hallset_cumulative(start, duration, usage, capacity) endif;
