include "hallset_lexicographic.mzn";

predicate fzn_lex_less_bool(array[int] of var bool: x, array[int] of var bool: y) =
  hallset_comes_first([bool2int(b) | b in x], [bool2int(b) | b in y], true);
