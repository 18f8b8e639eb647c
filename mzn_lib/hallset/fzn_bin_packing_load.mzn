predicate hallset_bin_packing_load(
  array[int] of var int: load, array[int] of var int: bin, array[int] of int: weight, int: first_bin
);

predicate fzn_bin_packing_load(array[int] of var int: load, array[int] of var int: bin, array[int] of int: weight) =
  if length(load) = 0 then length(bin) = 0
  else forall(l in load)(l in 0..sum(weight)) /\ hallset_bin_packing_load(load, bin, weight, min(index_set(load)))
  endif;
