predicate float_in(var float: x, float: low, float: high) = low <= x /\ x <= high;

% `ends` has each range's two ends. MiniZinc turns x != 0.5 into a gap of one bit, too narrow to show in FlatZinc.
predicate float_dom(var float: x, array[int] of float: ends) =
  forall (i in 1..length(ends) div 2 - 1) (
    let { float: below = ends[2 * i]; float: above = ends[2 * i + 1] } in
    if above - below <= 1e-15 * abs(above) + 1e-300 then
      float_lin_ne([1.0], [x], (below + above) / 2.0)
    else
      x <= below \/ x >= above
    endif
  );
