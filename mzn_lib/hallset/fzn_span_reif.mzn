include "hallset_span.mzn";

predicate fzn_span_reif(
  var opt int: start, var int: duration, array[int] of var opt int: starts, array[int] of var int: durations,
  var bool: b
) =
  b <-> hallset_span(start, duration, starts, durations);
