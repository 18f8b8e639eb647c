include "hallset_precedence.mzn";

predicate fzn_value_precede_int_reif(int: earlier, int: later, array[int] of var int: x, var bool: b) =
  b <-> hallset_precedes([v = earlier | v in x], [v = later | v in x]);
