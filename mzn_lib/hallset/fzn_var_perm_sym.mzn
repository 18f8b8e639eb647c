include "lex_lesseq.mzn";

% The standard file needs x to count from 1.
predicate fzn_var_perm_sym(array[int] of var int: x, array[int, int] of int: orders) =
  forall (p, q in index_set_1of2(orders) where p != q) (
    lex_lesseq(array1d(x), [x[orders[q, k]] | i in index_set(x), k in index_set_2of2(orders) where orders[p, k] = i])
  );
