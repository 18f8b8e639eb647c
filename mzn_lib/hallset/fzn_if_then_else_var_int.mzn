% As an element constraint, the result is bounded by the branches that are left, before any condition is known.
predicate fzn_if_then_else_var_int(array[int] of var bool: c, array[int] of var int: x, var int: y) =
  let {
    int: n = length(c);
    array[int] of var bool: holds = array1d(c);
    array[1..n] of var bool: reached;
    var 1..n: first = sum(reached);
  } in reached[1] /\ forall (i in 2..n) (reached[i] = (reached[i - 1] /\ not holds[i - 1]))
    /\ forall (i in 2..n - 1) (holds[i] \/ first != i)
    /\ y = array1d(x)[first];
