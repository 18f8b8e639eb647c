include "hallset_distinct_values.mzn";

predicate fzn_nvalue(var int: n, array[int] of var int: x) = n = hallset_distinct_values(x);

% This is preferred to the function of MiniZinc 2.6, which cannot stand in a negation or an equivalence.
function var int: nvalue(array[int] of var $$E: xs) = hallset_distinct_values([v + 0 | v in xs]);
