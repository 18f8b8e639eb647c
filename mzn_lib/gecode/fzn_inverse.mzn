predicate inverse_offsets(array[int] of var int: f, int: f_values_from, array[int] of var int: g, int: g_values_from);

% Gecode takes no negative offset.
predicate fzn_inverse(array[int] of var int: f, array[int] of var int: invf) =
  if length(f) != length(invf) \/ length(f) = 0 then length(f) = length(invf)
  else
    let { int: f_first = min(index_set(f)); int: g_first = min(index_set(invf)) } in
    inverse_offsets([y - g_first + 1 | y in f], 1, [y - f_first + 1 | y in invf], 1)
  endif;
