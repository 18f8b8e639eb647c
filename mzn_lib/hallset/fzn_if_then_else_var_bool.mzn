% The standard file equates y with a branch. Once y is true, MiniZinc 2.10 can then drop a branch such as x != 2.
predicate fzn_if_then_else_var_bool(array[int] of var bool: c, array[int] of var bool: x, var bool: y) =
  forall (i in index_set(c)) (
    let { array[int] of var bool: earlier = [c[j] | j in index_set(c) where j < i] } in
    (exists(earlier) \/ not c[i] \/ not x[i] \/ y) /\ (exists(earlier) \/ not c[i] \/ x[i] \/ not y)
  );
