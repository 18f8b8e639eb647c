predicate hallset_nvalue(var int: n, array[int] of var int: x);

function var int: hallset_distinct_values(array[int] of var int: x) :: promise_total =
  let {
    var min(1, length(x))..length(x): n :: is_defined_var;
    constraint hallset_nvalue(n, array1d(x)) :: defines_var(n);
  } in n;
