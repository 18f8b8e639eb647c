predicate hallset_bin_packing_capa(
  array[int] of int: capacity, array[int] of var int: bin, array[int] of int: weight, int: first_bin
);

predicate fzn_bin_packing_capa(array[int] of int: capacity, array[int] of var int: bin, array[int] of int: weight) =
  if length(bin) = 0 then true
  elseif length(capacity) = 0 then false
  else hallset_bin_packing_capa(capacity, bin, weight, min(index_set(capacity)))
  endif;
