include "fzn_lex_less_int_reif.mzn";
include "hallset_conditions.mzn";
include "hallset_lexicographic.mzn";

predicate fzn_lex_less_int(array[int] of var int: x, array[int] of var int: y) =
  hallset_comes_first(array1d(x), array1d(y), true);

predicate fzn_lex_less_int_imp(array[int] of var int: x, array[int] of var int: y, var bool: b) =
  if hallset_are_long(x, y) then hallset_lex_less_imp(array1d(x), array1d(y), b) else true endif
  /\ if hallset_needs_both_ways() \/ not hallset_are_long(x, y) then fzn_lex_less_int_reif(x, y, b) else true endif;
