include "cumulative.mzn";

% The rectangles that cross any one line fit side by side in the space that there is along it.
predicate hallset_fit_across(
  array[int] of var int: x, array[int] of var int: y, array[int] of var int: dx, array[int] of var int: dy
) =
  if forall (i in index_set(x)) (has_bounds(x[i]) /\ has_bounds(y[i]) /\ has_bounds(dx[i]) /\ has_bounds(dy[i])) then
    if length(x) > 3 /\ lb_array(dx) >= 0 /\ lb_array(dy) >= 0 then
      let { int: space = max (i in index_set(y)) (ub(y[i]) + ub(dy[i])) - lb_array(y) } in
      if sum (size in dy) (lb(size)) > space then cumulative(x, dx, dy, space) else true endif
    else
      true
    endif
  else
    true
  endif;
