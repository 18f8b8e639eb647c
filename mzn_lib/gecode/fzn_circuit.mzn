predicate gecode_circuit(int: first, array[int] of var int: x);

predicate fzn_circuit(array[int] of var int: x) =
  if length(x) <= 1 then length(x) = 0
  else
    let { int: first = min(index_set(x)) } in
    if first >= 0 then gecode_circuit(first, x) else gecode_circuit(0, [y - first | y in x]) endif
  endif;
