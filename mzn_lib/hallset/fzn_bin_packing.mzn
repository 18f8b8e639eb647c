include "fzn_bin_packing_reif.mzn";
include "hallset_conditions.mzn";
include "fzn_bin_packing_capa.mzn";

predicate fzn_bin_packing(int: capacity, array[int] of var int: bin, array[int] of int: weight) =
  if sum(weight) <= capacity then true
  elseif hallset_has_few_bins(bin) then
    hallset_bin_packing_capa([capacity | k in lb_array(bin)..ub_array(bin)], bin, weight, lb_array(bin))
  else hallset_bin_packing_by_items(capacity, bin, weight)
  endif;

test hallset_has_few_bins(array[int] of var int: bin) =
  if forall(b in bin)(has_bounds(b)) then ub_array(bin) - lb_array(bin) < 1000000 else false endif;

predicate hallset_bin_packing_by_items(int: capacity, array[int] of var int: bin, array[int] of int: weight) =
  forall(b in bin)(sum(i in index_set(bin))(weight[i] * (bin[i] = b)) <= capacity);

predicate fzn_bin_packing_imp(int: capacity, array[int] of var int: bin, array[int] of int: weight, var bool: b) =
  if sum(weight) <= capacity then true
  elseif hallset_has_few_bins(bin) then
    hallset_bin_packing_capa_imp([capacity | k in lb_array(bin)..ub_array(bin)], bin, weight, lb_array(bin), b)
  else b -> hallset_bin_packing_by_items(capacity, bin, weight)
  endif
  /\ if hallset_needs_both_ways() then fzn_bin_packing_reif(capacity, bin, weight, b) else true endif;
