include "fzn_all_different_int.mzn";
include "fzn_alldifferent_except_0.mzn";

% MiniZinc 2.10 sends all_different_except_0 here too. Values are shifted so that 0 stands for every exempt one.
predicate fzn_alldifferent_except(array[int] of var int: x, set of int: exempt) =
  let {
    set of int: usable = if forall (v in x) (has_bounds(v)) then exempt intersect dom_array(x) else exempt endif;
  } in if card(usable) = 0 then
    fzn_all_different_int(x)
  elseif card(usable) = 1 then
    hallset_all_different_except_0([v - min(usable) | v in x])
  else
    hallset_all_different_except_0([if v in usable then 0 else v - min(usable) endif | v in x])
  endif;
