% The load peaks where a task starts. Past 5,000 moments, the standard file also counts tasks that take no time.
predicate fzn_cumulative_reif(
  array[int] of var int: start, array[int] of var int: duration, array[int] of var int: usage, var int: capacity,
  var bool: b
) =
  b <-> forall (t in index_set(start)) (
    sum (u in index_set(start)) (usage[u] * (start[u] <= start[t] /\ start[t] < start[u] + duration[u])) <= capacity
  );
