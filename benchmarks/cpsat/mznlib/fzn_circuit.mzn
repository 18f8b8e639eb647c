predicate cpsat_circuit(array[int] of int: tails, array[int] of int: heads, array[int] of var bool: taken);

predicate fzn_circuit(array[int] of var int: next) =
  let { set of int: nodes = index_set(next) } in
  forall(i in nodes)(next[i] in nodes diff {i})
  /\ cpsat_circuit(
    [i - min(nodes) | i, j in nodes where i != j], [j - min(nodes) | i, j in nodes where i != j],
    [next[i] = j | i, j in nodes where i != j]);
