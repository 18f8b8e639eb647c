include "hallset_span.mzn";

predicate fzn_span(
  var opt int: start, var int: duration, array[int] of var opt int: starts, array[int] of var int: durations
) =
  hallset_span(start, duration, starts, durations);
