include "fzn_bin_packing_capa_reif.mzn";
include "hallset_conditions.mzn";

predicate hallset_bin_packing_capa(
  array[int] of int: capacity, array[int] of var int: bin, array[int] of int: weight, int: first_bin
);

predicate fzn_bin_packing_capa(array[int] of int: capacity, array[int] of var int: bin, array[int] of int: weight) =
  if length(bin) = 0 then true
  elseif length(capacity) = 0 then false
  else hallset_bin_packing_capa(capacity, bin, weight, min(index_set(capacity)))
  endif;

predicate hallset_bin_packing_capa_imp(
  array[int] of int: capacity, array[int] of var int: bin, array[int] of int: weight, int: first_bin, var bool: b
);

predicate fzn_bin_packing_capa_imp(
  array[int] of int: capacity, array[int] of var int: bin, array[int] of int: weight, var bool: b
) =
  if length(bin) = 0 then true
  elseif length(capacity) = 0 then not b
  else hallset_bin_packing_capa_imp(capacity, bin, weight, min(index_set(capacity)), b)
  endif
  /\ if hallset_needs_both_ways() then fzn_bin_packing_capa_reif(capacity, bin, weight, b) else true endif;
