include "hallset_precedence.mzn";

predicate fzn_value_precede_set_reif(int: earlier, int: later, array[int] of var set of int: x, var bool: b) =
  b <-> hallset_precedes([earlier in s /\ not (later in s) | s in x], [later in s /\ not (earlier in s) | s in x]);
