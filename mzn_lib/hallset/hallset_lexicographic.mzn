include "hallset_precedence.mzn";

predicate hallset_lex_less(array[int] of var int: x, array[int] of var int: y);
predicate hallset_lex_lesseq(array[int] of var int: x, array[int] of var int: y);
predicate hallset_lex_less_imp(array[int] of var int: x, array[int] of var int: y, var bool: b);
predicate hallset_lex_lesseq_imp(array[int] of var int: x, array[int] of var int: y, var bool: b);

test hallset_are_long(array[int] of var int: x, array[int] of var int: y) = min(length(x), length(y)) > 50;

% Short arrays get a Boolean for each position, which makes for short reasons. Both arrays count from 1.
predicate hallset_comes_first(array[int] of var int: x, array[int] of var int: y, bool: is_strict) =
  let { int: common = min(length(x), length(y)) } in
  if hallset_are_long(x, y) then
    if is_strict then hallset_lex_less(x, y) else hallset_lex_lesseq(x, y) endif
  else
    let {
      array[int] of var bool: is_decided = hallset_seen_before([x[i] < y[i] | i in 1..common] ++ [false]);
      bool: may_tie = if length(x) = length(y) then not is_strict else length(x) < length(y) endif;
    } in forall (i in 1..common) (is_decided[i] \/ x[i] <= y[i]) /\ (may_tie \/ is_decided[common + 1])
  endif;
