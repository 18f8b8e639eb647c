include "hallset_rectangles.mzn";

predicate fzn_diffn_nonstrict(
  array[int] of var int: x, array[int] of var int: y, array[int] of var int: dx, array[int] of var int: dy
) =
  forall (i, j in index_set(x) where i < j) (
    exists (side in [dx[i], dy[i], dx[j], dy[j]]) (side = 0)
    \/ x[i] + dx[i] <= x[j] \/ x[j] + dx[j] <= x[i] \/ y[i] + dy[i] <= y[j] \/ y[j] + dy[j] <= y[i]
  )
  /\ hallset_fit_across(x, y, dx, dy)
  /\ hallset_fit_across(y, x, dy, dx);
