include "hallset_lexicographic.mzn";

predicate fzn_lex_less_int(array[int] of var int: x, array[int] of var int: y) =
  hallset_comes_first(array1d(x), array1d(y), true);
