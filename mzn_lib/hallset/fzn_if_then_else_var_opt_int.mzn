include "hallset_optional.mzn";

% MiniZinc 2.6 can simplify the standard file's equation of optional values wrongly, so that y may be absent at will.
predicate fzn_if_then_else_var_opt_int(array[int] of var bool: c, array[int] of var opt int: x, var opt int: y) =
  forall (i in index_set(c)) (
    let { var bool: is_taken = c[i] /\ forall (j in index_set(c) where j < i) (not c[j]) } in
    (is_taken /\ occurs(y) -> occurs(x[i]))
    /\ (is_taken /\ occurs(x[i]) -> occurs(y))
    /\ (is_taken /\ occurs(x[i]) -> hallset_value(y) = hallset_value(x[i]))
  );
