predicate hallset_disjunctive(array[int] of var int: start, array[int] of var int: duration);

predicate fzn_disjunctive(array[int] of var int: start, array[int] of var int: duration) =
  hallset_disjunctive(start, duration);
