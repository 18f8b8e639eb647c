include "fzn_bin_packing_capa.mzn";

predicate fzn_bin_packing(int: capacity, array[int] of var int: bin, array[int] of int: weight) =
  if sum(weight) <= capacity then true
  elseif forall(b in bin)(has_bounds(b)) then
    let { int: first = lb_array(bin); int: last = ub_array(bin) } in
    if last - first < 1000000 then hallset_bin_packing_capa([capacity | b in first..last], bin, weight, first)
    else hallset_bin_packing_by_items(capacity, bin, weight)
    endif
  else hallset_bin_packing_by_items(capacity, bin, weight)
  endif;

predicate hallset_bin_packing_by_items(int: capacity, array[int] of var int: bin, array[int] of int: weight) =
  forall(b in bin)(sum(i in index_set(bin))(weight[i] * (bin[i] = b)) <= capacity);
