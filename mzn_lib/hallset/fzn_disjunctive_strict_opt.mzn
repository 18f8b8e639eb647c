include "hallset_optional_tasks.mzn";

predicate fzn_disjunctive_strict_opt(array[int] of var opt int: start, array[int] of var int: duration) =
  hallset_one_at_a_time(start, duration, true);
