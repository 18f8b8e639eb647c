include "hallset_optional.mzn";

% The standard definitions use the minimum of optional values: one form disagrees with the other when no task occurs.
predicate hallset_span(
  var opt int: start, var int: duration, array[int] of var opt int: starts, array[int] of var int: durations
) =
  let { set of int: tasks = index_set(starts); var int: first = hallset_value(start) } in
  (absent(start) -> duration = 0)
  /\ forall (t in tasks) (
    occurs(starts[t]) ->
      occurs(start) /\ first <= hallset_value(starts[t]) /\ hallset_value(starts[t]) + durations[t] <= first + duration
  )
  /\ (absent(start) \/ exists (t in tasks) (occurs(starts[t]) /\ hallset_value(starts[t]) = first))
  /\ (absent(start) \/ exists (t in tasks) (
    occurs(starts[t]) /\ hallset_value(starts[t]) + durations[t] = first + duration
  ));
