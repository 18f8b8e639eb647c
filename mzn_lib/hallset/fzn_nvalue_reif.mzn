include "hallset_distinct_values.mzn";

predicate fzn_nvalue_reif(var int: n, array[int] of var int: x, var bool: b) = b <-> n = hallset_distinct_values(x);
