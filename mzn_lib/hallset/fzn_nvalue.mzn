include "hallset_distinct_values.mzn";

predicate fzn_nvalue(var int: n, array[int] of var int: x) = n = hallset_distinct_values(x);
