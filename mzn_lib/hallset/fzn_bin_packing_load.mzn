include "fzn_bin_packing_load_reif.mzn";
include "hallset_conditions.mzn";

predicate hallset_bin_packing_load(
  array[int] of var int: load, array[int] of var int: bin, array[int] of int: weight, int: first_bin
);

predicate fzn_bin_packing_load(array[int] of var int: load, array[int] of var int: bin, array[int] of int: weight) =
  if length(load) = 0 then length(bin) = 0
  else forall(l in load)(l in 0..sum(weight)) /\ hallset_bin_packing_load(load, bin, weight, min(index_set(load)))
  endif;

predicate hallset_bin_packing_load_imp(
  array[int] of var int: load, array[int] of var int: bin, array[int] of int: weight, int: first_bin, var bool: b
);

predicate fzn_bin_packing_load_imp(
  array[int] of var int: load, array[int] of var int: bin, array[int] of int: weight, var bool: b
) =
  if length(load) = 0 then b -> length(bin) = 0
  else hallset_bin_packing_load_imp(load, bin, weight, min(index_set(load)), b)
  endif
  /\ if hallset_needs_both_ways() then fzn_bin_packing_load_reif(load, bin, weight, b) else true endif;
