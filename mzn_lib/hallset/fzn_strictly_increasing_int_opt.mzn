include "hallset_optional.mzn";

% The file of MiniZinc 2.6 cannot be reified.
predicate fzn_strictly_increasing_int_opt(array[int] of var opt int: x) =
  let { array[int] of var opt int: y = array1d(x); array[int] of var int: before = hallset_latest_before(y) } in
  forall (i in index_set(y)) (occurs(y[i]) -> hallset_value(y[i]) > before[i]);

% For each position, the last value before it that occurs, or one below all values.
function array[int] of var int: hallset_latest_before(array[int] of var opt int: x) :: promise_total =
  let {
    array[index_set(x)] of var int: latest;
    constraint forall (i in index_set(x)) (
      latest[i] = if i = 1 then min([hallset_value(v) | v in x]) - 1 else x[i - 1] default latest[i - 1] endif
    );
  } in latest;
