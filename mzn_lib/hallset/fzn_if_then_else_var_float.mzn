% As an element constraint, the result is plainly a function of integers, which the solver needs in order to scale it.
predicate fzn_if_then_else_var_float(array[int] of var bool: c, array[int] of var float: x, var float: y) =
  let {
    array[int] of var bool: holds = array1d(c);
    var 1..length(c): first;
  } in forall (i in index_set(holds)) (first <= i <-> exists (j in 1..i) (holds[j]))
    /\ array_var_float_element(first, array1d(x), y);
