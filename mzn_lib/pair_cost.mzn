% A cost for pairs of variables, by a table of their two values. Only pair_cost is public.

/** The sum over k of weight[k] times cost[x[first[k]], x[second[k]]]. Values outside the table cost nothing. */
function var int: pair_cost(array[$$E] of var int: x, array[int] of $$E: first, array[int] of $$E: second,
    array[int] of int: weight, array[$$A, $$B] of int: cost) :: promise_total =
  let {
    set of int: indices = index_set(x);
    int: shift = if length(x) = 0 then 0 else 1 - min(indices) endif;
    set of int: rows = index_set_1of2(cost);
    set of int: columns = index_set_2of2(cost);
  } in
  assert(length(first) = length(weight) /\ length(second) = length(weight),
    "pair_cost: first, second and weight must have the same length",
  assert(forall(i in array1d(first) ++ array1d(second))(i in indices),
    "pair_cost: first and second must hold indices of the array, in \(indices)",
  assert(min([0] ++ array1d(weight) ++ array1d(cost)) = 0,
    "pair_cost: weights and costs must not be negative",
    if length(weight) = 0 \/ max([0] ++ array1d(cost)) = 0 then 0
    else pair_cost_total(array1d(x), [i + shift | i in first], [i + shift | i in second], array1d(weight),
      array1d(cost), rows, columns, 0)
    endif)));

% Hallset's library adds a closer overload, with an integer probe (hallset/hallset_overloads.mzn).
function var int: pair_cost_total(array[int] of var int: x, array[int] of int: first, array[int] of int: second,
    array[int] of int: weight, array[int] of int: cost, set of int: rows, set of int: columns, float: probe)
    :: promise_total =
  let {
    % The table gets a border of zeros, for the values outside it.
    int: stride = card(columns) + 2;
    array[int] of int: bordered = [
      if r in 1..card(rows) /\ c in 1..card(columns) then cost[(r - 1) * card(columns) + c] else 0 endif
      | r in 0..card(rows) + 1, c in 0..card(columns) + 1];
    array[int] of var int: row = [pair_cost_place(y, rows) | y in x];
    array[int] of var int: column = [pair_cost_place(y, columns) | y in x];
  } in
  sum(k in index_set(weight))(weight[k] * bordered[stride * row[first[k]] + column[second[k]] + 1]);

function var int: pair_cost_place(var int: y, set of int: values) :: promise_total =
  1 - min(values) +
  if has_bounds(y) /\ lb(y) >= min(values) - 1 /\ ub(y) <= max(values) + 1 then y
  else max(min(values) - 1, min(y, max(values) + 1))
  endif;
