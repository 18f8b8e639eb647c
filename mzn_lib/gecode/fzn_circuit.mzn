predicate gecode_circuit(int: first, array[int] of var int: x);

predicate fzn_circuit(array[int] of var int: x) =
  let { int: first = min(index_set(x)) } in
  length(x) > 1 /\ if first >= 0 then gecode_circuit(first, x) else gecode_circuit(0, [y - first | y in x]) endif;
