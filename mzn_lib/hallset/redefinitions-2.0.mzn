% The solver accepts this builtin, but MiniZinc 2.6 can drop a false one while simplifying. These clauses are what the
% engine would make of it.
predicate bool_clause_reif(array[int] of var bool: positive, array[int] of var bool: negative, var bool: b) =
  bool_clause(positive, [b] ++ array1d(negative))
  /\ forall (literal in positive) (bool_clause([b], [literal]))
  /\ forall (literal in negative) (bool_clause([b, literal], []));

predicate array_int_maximum(var int: largest_value, array[int] of var int: x);
predicate array_int_minimum(var int: smallest_value, array[int] of var int: x);
predicate array_int_maximum_reif(var int: largest_value, array[int] of var int: x, var bool: b) =
  b <-> largest_value = max(x);
predicate array_int_minimum_reif(var int: smallest_value, array[int] of var int: x, var bool: b) =
  b <-> smallest_value = min(x);
predicate array_float_maximum(var float: largest_value, array[int] of var float: x);
predicate array_float_minimum(var float: smallest_value, array[int] of var float: x);
