% A set variable becomes a Boolean for each possible member, from which MiniZinc rebuilds it for output.
% This hides the standard file, and has none of its _imp and _reif forms: MiniZinc reifies these bodies instead.
% MiniZinc 2.6 uses an _imp in negative contexts too, and with a _reif takes `b <-> not (1 in s)` for `b <-> not b`.
% If an argument may be undefined, 2.6 reifies a clause in a body one way only. So clauses are left to hallset_implies.

predicate mzn_reverse_map_var(var set of int: s) = let { array[int] of var bool: bits = hallset_bits(s) } in true;

function var set of int: hallset_set_of(array[int] of var bool: bits) :: output_only;
function set of int: hallset_set_of(array[int] of bool: bits) :: promise_total =
  {v | v in index_set(bits) where bits[v]};

% Indexed by member. MiniZinc remembers the result, so a set gets its Booleans once.
function array[int] of var bool: hallset_bits(var set of int: s) :: promise_total =
  let { set of int: span = if card(ub(s)) = 0 then 1..0 else min(ub(s))..max(ub(s)) endif } in
  if is_fixed(s) then
    array1d(span, [v in fix(s) | v in span])
  else
    let {
      array[int] of var bool: bits = array1d(span, [if v in ub(s) then hallset_bit(s, v) else false endif | v in span]);
      constraint (s = hallset_set_of(bits)) :: is_reverse_map;
    } in bits
  endif;

function var bool: hallset_bit(var set of int: s, int: v) :: promise_total = let { var bool: bit } in bit;

% The values that have a Boolean. There may be more of them than ub(s) has by now.
function set of int: hallset_span_of(var set of int: s) =
  if is_fixed(s) then fix(s) else index_set(hallset_bits(s)) endif;

% A Boolean for each of the values, in order. A function for a single one would be simpler, but MiniZinc confuses a
% remembered constant result with its negation.
function array[int] of var bool: hallset_has(var set of int: s, set of int: values) :: promise_total =
  if is_fixed(s) then
    [v in fix(s) | v in values]
  else
    let { array[int] of var bool: bits = hallset_bits(s) } in
    [if v in index_set(bits) then bits[v] else false endif | v in values]
  endif;

function array[int] of var bool: hallset_implies(array[int] of var bool: p, array[int] of var bool: q)
    :: promise_total =
  let {
    array[index_set(p)] of var bool: holds;
    constraint forall (i in index_set(p)) (bool_le_reif(p[i], q[i], holds[i]));  % as clauses, it can hang MiniZinc 2.6
  } in holds;

predicate set_in(int: v, var set of int: s) = hallset_has(s, {v})[1];
predicate set_in(var int: x, var set of int: s) =
  x in ub(s) /\ forall(hallset_implies([x = v | v in ub(s)], hallset_has(s, ub(s))));

predicate set_card(var set of int: s, var int: size) = size = sum(hallset_has(s, hallset_span_of(s)));

% The Booleans of both sets, in two rows, for each value that either may hold.
function array[int, int] of var bool: hallset_pair(var set of int: s, var set of int: t) =
  let { set of int: values = hallset_span_of(s) union hallset_span_of(t) } in
  array2d(1..2, 1..card(values), hallset_has(s, values) ++ hallset_has(t, values));

predicate set_subset(var set of int: s, var set of int: t) =
  let { set of int: values = hallset_span_of(s) } in
  forall(hallset_implies(hallset_has(s, values), hallset_has(t, values)));
predicate set_superset(var set of int: s, var set of int: t) = set_subset(t, s);

% A set without bounds takes those of its equal.
predicate set_eq(var set of int: s, var set of int: t) =
  let {
    constraint assert(has_ub_set(s) \/ has_ub_set(t), "a set variable needs a finite range of members");
    constraint if has_ub_set(s) then true else s subset ub(t) endif;
    constraint if has_ub_set(t) then true else t subset ub(s) endif;
    array[int, int] of var bool: has = hallset_pair(s, t);
  } in forall (i in index_set_2of2(has)) (has[1, i] = has[2, i]);

predicate set_ne(var set of int: s, var set of int: t) =
  let { array[int, int] of var bool: has = hallset_pair(s, t) } in
  sum (i in index_set_2of2(has)) (has[1, i] != has[2, i]) > 0;

% Sets compare as sorted lists. The lowest value that only one of them has puts that one first, unless the other ends.
% Entry i says whether s comes first, counting only from the ith value on.
function array[int] of var bool: hallset_comes_first(var set of int: s, var set of int: t, bool: if_equal)
    :: promise_total =
  let {
    array[int, int] of var bool: has = hallset_pair(s, t);
    int: n = length(has) div 2;
    array[1..2, 1..n + 1] of var bool: goes_on;
    array[1..n + 1] of var bool: is_first;
    constraint not goes_on[1, n + 1] /\ not goes_on[2, n + 1] /\ is_first[n + 1] = if_equal;
    constraint forall (k in 1..2, i in 1..n) (goes_on[k, i] <-> has[k, i] \/ goes_on[k, i + 1]);
    constraint forall (i in 1..n) (
      array_var_bool_element(
        1 + has[1, i] + 2 * has[2, i],
        [is_first[i + 1], goes_on[2, i + 1], not goes_on[1, i + 1], is_first[i + 1]],
        is_first[i]
      )
    );
  } in is_first;

predicate set_le(var set of int: s, var set of int: t) = hallset_comes_first(s, t, true)[1];
predicate set_lt(var set of int: s, var set of int: t) = hallset_comes_first(s, t, false)[1];

% The set of those `values` whose Booleans hold.
function var set of int: hallset_new_set(set of int: values, array[int] of var bool: holds) :: promise_total =
  if card(values) = 0 then
    {}
  else
    let {
      var set of values: s;
      array[int] of var bool: has = hallset_has(s, values);
      constraint forall (i in index_set(has)) (has[i] = holds[i]);
    } in s
  endif;

function var set of int: set_union(var set of int: s, var set of int: t) :: promise_total =
  let {
    set of int: values = ub(s) union ub(t);
    array[int] of var bool: in_s = hallset_has(s, values);
    array[int] of var bool: in_t = hallset_has(t, values);
  } in hallset_new_set(values, [in_s[i] \/ in_t[i] | i in 1..card(values)]);

function var set of int: set_intersect(var set of int: s, var set of int: t) :: promise_total =
  let {
    set of int: values = ub(s) intersect ub(t);
    array[int] of var bool: in_s = hallset_has(s, values);
    array[int] of var bool: in_t = hallset_has(t, values);
  } in hallset_new_set(values, [in_s[i] /\ in_t[i] | i in 1..card(values)]);

function var set of int: set_diff(var set of int: s, var set of int: t) :: promise_total =
  let {
    set of int: values = ub(s);
    array[int] of var bool: in_s = hallset_has(s, values);
    array[int] of var bool: in_t = hallset_has(t, values);
  } in hallset_new_set(values, [in_s[i] /\ not in_t[i] | i in 1..card(values)]);

function var set of int: set_symdiff(var set of int: s, var set of int: t) :: promise_total =
  let {
    set of int: values = ub(s) union ub(t);
    array[int] of var bool: in_s = hallset_has(s, values);
    array[int] of var bool: in_t = hallset_has(t, values);
  } in hallset_new_set(values, [in_s[i] xor in_t[i] | i in 1..card(values)]);

predicate array_var_set_element(var int: i, array[int] of var set of int: sets, var set of int: s) =
  let {
    set of int: values = array_union([ub(t) | t in sets]);
    constraint i in index_set(sets) /\ s subset values;
  } in forall (v in values) (hallset_has(s, {v})[1] = [hallset_has(t, {v})[1] | t in sets][i]);

predicate array_set_element(var int: i, array[int] of set of int: sets, var set of int: s) =
  let { constraint i in index_set(sets) /\ s subset array_union(sets) } in
  forall (v in array_union(sets)) (hallset_has(s, {v})[1] <-> i in {k | k in index_set(sets) where v in sets[k]});

% On a set, indomain_min first tries the lowest value as a member, which is `true` for its Boolean.
annotation set_search(array[int] of var set of int: x, ann: select, ann: choice, ann: explore) =
  let {
    ann: value =
      if choice = indomain_min then indomain_max elseif choice = indomain_max then indomain_min else choice endif;
  } in seq_search([bool_search(array1d(hallset_bits(s)), select, value, explore) | s in x]);

annotation set_search(array[$X] of var set of int: x, ann: select, ann: choice, ann: explore) =
  set_search(array1d(x), select, choice, explore);

annotation warm_start(array[int] of var set of int: x, array[int] of set of int: v) =
  let { array[int] of var set of int: sets = array1d(x); array[int] of set of int: wanted = array1d(v) } in
  warm_start_array([
    warm_start(hallset_has(sets[i], ub(sets[i])), [k in wanted[i] | k in ub(sets[i])])
    | i in 1..min(length(x), length(v))
  ]);

% The standard file offers these to models that include it.
function array[int] of var bool: set2bools(var set of int: s) :: promise_total = hallset_bits(s);
function array[int] of var bool: set2bools(var set of int: s, set of int: values) :: promise_total =
  if card(values) = 0 then [] else array1d(min(values)..max(values), hallset_has(s, min(values)..max(values))) endif;
function array[int] of bool: set2bools(set of int: s) :: promise_total = set2bools(s, s);
function array[int] of bool: set2bools(set of int: s, set of int: values) :: promise_total =
  if card(values) = 0 then [] else array1d(min(values)..max(values), [v in s | v in min(values)..max(values)]) endif;
function array[int] of var bool: setarray2bools(array[int] of var set of int: sets) :: promise_total =
  [bit | s in sets, bit in hallset_bits(s)];
