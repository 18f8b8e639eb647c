include "hallset_optional.mzn";

% An absent variable or cell matches anything.
predicate fzn_table_int_opt(array[int] of var opt int: x, array[int, int] of opt int: rows) =
  exists (r in index_set_1of2(rows)) (
    forall (c in index_set(x) where occurs(rows[r, c])) (absent(x[c]) \/ hallset_value(x[c]) = deopt(rows[r, c]))
  );
