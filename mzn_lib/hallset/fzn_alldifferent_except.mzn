include "fzn_alldifferent_except_reif.mzn";
include "hallset_conditions.mzn";
include "fzn_all_different_int.mzn";
include "fzn_alldifferent_except_0.mzn";

% MiniZinc 2.10 sends all_different_except_0 here too.
predicate fzn_alldifferent_except(array[int] of var int: x, set of int: exempt) =
  if card(hallset_usable(x, exempt)) = 0 then fzn_all_different_int(x)
  else hallset_all_different_except_0(hallset_zero_for(x, exempt))
  endif;

function set of int: hallset_usable(array[int] of var int: x, set of int: values) =
  if forall (v in x) (has_bounds(v)) then values intersect dom_array(x) else values endif;

% Values are shifted so that 0 stands for every exempt one.
function array[int] of var int: hallset_zero_for(array[int] of var int: x, set of int: exempt) =
  let { set of int: usable = hallset_usable(x, exempt) } in
  [if card(usable) = 1 then v - min(usable) elseif v in usable then 0 else v - min(usable) endif | v in x];

predicate fzn_alldifferent_except_imp(array[int] of var int: x, set of int: exempt, var bool: b) =
  if card(hallset_usable(x, exempt)) = 0 then hallset_all_different_imp(x, b)
  else hallset_all_different_except_0_imp(hallset_zero_for(x, exempt), b)
  endif
  /\ if hallset_needs_both_ways() then fzn_alldifferent_except_reif(x, exempt, b) else true endif;
