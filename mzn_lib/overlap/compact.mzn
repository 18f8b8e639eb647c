% The compact encoding: only the counts of variables up to each value, so its size is variables times values.
% It is posted beside all_different on each group, and gives a learning solver counts to learn about.

function var int: overlap_count_up_to(array[int] of var int: x, int: v) :: promise_total =
  let {
    var 0..length(x): count :: is_defined_var;
    constraint count = sum(y in x)(bool2int(y <= v));
  } in count;

function array[int] of var int: overlap_rising_counts(
    array[int] of var int: x, int: first, int: last) :: promise_total =
  let {
    array[int] of var int: c =
      array1d(first - 1..last, [0] ++ [overlap_count_up_to(x, v) | v in first..last - 1] ++ [length(x)]);
    constraint forall(v in first..last)(c[v - 1] <= c[v]);
  } in c;

predicate overlap_compact(array[int] of var int: x, set of int: s, set of int: t) =
  let {
    int: first = overlap_lowest(x, s union t);
    int: last = overlap_highest(x, s union t);
    array[int] of var int: core = overlap_rising_counts([x[i] | i in s intersect t], first, last);
  } in
  forall(group in [s, t])(
    let {
      array[int] of var int: petal = overlap_rising_counts([x[i] | i in group diff (s intersect t)], first, last);
    } in
    forall(v in first..last)(
      (core[v] - core[v - 1]) + (petal[v] - petal[v - 1]) <= 1 /\
      core[v] + petal[v] <= v - first + 1 /\
      card(group) - core[v] - petal[v] <= last - v));
