include "hallset_precedence.mzn";

predicate hallset_value_precede_chain(array[int] of int: order, array[int] of var int: x);

% The standard file makes a table as wide as the domains. On 1..n, a running maximum is as fast as the propagator.
predicate fzn_value_precede_chain_int(array[int] of int: order, array[int] of var int: x) =
  let { array[int] of int: values = array1d(order); int: n = length(order) } in
  if n = 0 \/ length(x) = 0 then
    true
  elseif values = [k | k in 1..n] /\ forall (v in x) (if has_bounds(v) then ub(v) <= n else false endif) then
    hallset_rises_by_one(array1d(x))
  else
    hallset_value_precede_chain(values, array1d(x))
  endif;
