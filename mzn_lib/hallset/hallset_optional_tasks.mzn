include "fzn_cumulative_opt.mzn";

% An order for each pair that occurs. A resource of one unit weighs their energy, and drops a task that fits nowhere.
predicate hallset_one_at_a_time(array[int] of var opt int: start, array[int] of var int: duration, bool: is_strict) =
  forall (i, j in index_set(start) where i < j) (
    not occurs(start[i]) \/ not occurs(start[j])
    \/ (not is_strict /\ (duration[i] = 0 \/ duration[j] = 0))
    \/ hallset_value(start[i]) + duration[i] <= hallset_value(start[j])
    \/ hallset_value(start[j]) + duration[j] <= hallset_value(start[i])
  )
  /\ if forall (d in duration) (if has_bounds(d) then lb(d) >= 0 else false endif) then
    fzn_cumulative_opt(array1d(start), array1d(duration), [1 | d in duration], 1)
  else
    true
  endif;
