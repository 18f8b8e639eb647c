% The standard definition has a term for every value between the bounds. Over wide domains, this one counts first uses.
function var int: hallset_distinct_values(array[int] of var int: x) :: promise_total =
  if length(x) = 0 then
    0
  else
    let {
      bool: is_narrow = if forall (v in x) (has_bounds(v)) then card(dom_array(x)) <= 4 * length(x) else false endif;
      var 1..length(x): distinct =
        if is_narrow then sum (value in dom_array(x)) (exists (v in x) (v = value))
        else sum (i in index_set(x)) (forall (j in index_set(x) where j < i) (x[j] != x[i]))
        endif;
    } in distinct
  endif;
