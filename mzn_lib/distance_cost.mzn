% A cost for pairs of variables that lie close together, such as a student's exams. Only distance_cost is public.

/** The sum over k of weight[k] times the penalty for the distance between x[first[k]] and x[second[k]].
    The first entry of \a penalty is for distance 0, and distances past its end cost nothing. */
function var int: distance_cost(array[$$E] of var int: x, array[int] of $$E: first, array[int] of $$E: second,
    array[int] of int: weight, array[int] of int: penalty) :: promise_total =
  let {
    set of int: indices = index_set(x);
    int: shift = if length(x) = 0 then 0 else 1 - min(indices) endif;
  } in
  assert(length(first) = length(weight) /\ length(second) = length(weight),
    "distance_cost: first, second and weight must have the same length",
  assert(forall(i in array1d(first) ++ array1d(second))(i in indices),
    "distance_cost: first and second must hold indices of the array, in \(indices)",
  assert(forall(w in array1d(weight) ++ array1d(penalty))(w >= 0),
    "distance_cost: weights and penalties must not be negative",
    if length(weight) = 0 \/ length(penalty) = 0 then 0
    else distance_cost_total(
      array1d(x), [i + shift | i in first], [i + shift | i in second], array1d(weight), array1d(penalty), 0)
    endif)));

% Hallset's library adds a closer overload, with an integer probe (hallset/hallset_overloads.mzn).
function var int: distance_cost_total(array[int] of var int: x, array[int] of int: first, array[int] of int: second,
    array[int] of int: weight, array[int] of int: penalty, float: probe) :: promise_total =
  let {
    int: reach = length(penalty);
    array[int] of int: by_distance = array1d(0..reach, penalty ++ [0]);
    bool: narrow = forall(y in x)(if has_bounds(y) then lb(y) >= -200 /\ ub(y) <= 200 else false endif);
    int: span = if narrow then ub_array(x) - lb_array(x) else 0 endif;
    array[int] of int: by_difference = array1d(-span..span, [by_distance[min(abs(d), reach)] | d in -span..span]);
  } in
  % One look-up on the signed difference is the smallest form, as long as its table is short.
  if narrow then sum(k in index_set(weight))(weight[k] * by_difference[x[first[k]] - x[second[k]]])
  else sum(k in index_set(weight))(weight[k] * by_distance[min(abs(x[first[k]] - x[second[k]]), reach)])
  endif;
