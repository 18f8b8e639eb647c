% Chooses the encoding. From here on x is numbered from 1 and the groups hold valid indices.

include "all_different.mzn";

function string: overlap_chosen_encoding() =
  let { string: name = if occurs(overlap_encoding) then deopt(overlap_encoding) else "native" endif } in
  assert(exists(known in ["native", "paper", "compact", "alldiff"])(name = known),
    "overlap_encoding is \(name); it must be \"native\", \"paper\", \"compact\" or \"alldiff\"", name);

% Hallset's library adds a closer overload of each of these four (hallset/hallset_overloads.mzn). Unlike a replaced
% file, that holds however a model reaches this library: through -I, by its full path or as a copy beside the model.
test overlap_solver_is_native(float: probe) = false;
predicate overlap_native(array[int] of var int: x, array[int] of set of int: groups, float: probe) =
  overlap_decompose(x, groups, "paper");
predicate overlap_native_if(array[int] of var int: x, array[int] of set of int: groups, var bool: holds, float: probe) =
  true;
test overlap_needs_both_ways(float: probe) = true;

predicate overlap_post(array[int] of var int: x, array[int] of set of int: groups) =
  if overlap_chosen_encoding() = "native" then overlap_native(x, groups, 0)
  else overlap_decompose(x, groups, overlap_chosen_encoding())
  endif;

% Counts say nothing of a constraint that may be false, so a decomposed, reified use has the plain meaning.
predicate overlap_post_reif(array[int] of var int: x, array[int] of set of int: groups, var bool: holds) =
  holds <-> overlap_each_group(x, groups);

predicate overlap_post_imp(array[int] of var int: x, array[int] of set of int: groups, var bool: holds) =
  if overlap_chosen_encoding() != "native" then overlap_post_reif(x, groups, holds)
  elseif overlap_needs_both_ways(0) then overlap_native_if(x, groups, holds, 0) /\ overlap_post_reif(x, groups, holds)
  else overlap_native_if(x, groups, holds, 0)
  endif;

predicate overlap_each_group(array[int] of var int: x, array[int] of set of int: groups) =
  forall(group in groups where card(group) > 1)(all_different([x[i] | i in group]));

predicate overlap_decompose(array[int] of var int: x, array[int] of set of int: groups, string: encoding) =
  if encoding = "alldiff" then overlap_each_group(x, groups)
  else
    let { array[int] of set of int: pairs = overlap_chosen_pairs(x, groups, encoding) } in
    if encoding = "compact" then
      overlap_each_group(x, groups) /\
      forall(pair in pairs)(overlap_compact(x, groups[min(pair)], groups[max(pair)]))
    else
      % (9) and (10) on single values already say that both groups of a pair are all different.
      let { array[int] of set of int: covered = [groups[g] | g in array_union(pairs ++ [{}])] } in
      overlap_each_group(x, [group | group in groups where not exists(other in covered)(other = group)]) /\
      forall(pair in pairs)(overlap_paper(x, groups[min(pair)], groups[max(pair)]))
    endif
  endif;

predicate overlap_post_arrays(array[int] of var int: s, array[int] of var int: t) =
  let { int: n = length(s); int: m = length(t) } in
  % Finding the shared variables here is quadratic. Hallset finds them itself, and "alldiff" has no use for them.
  if overlap_chosen_encoding() = "alldiff" \/ (overlap_chosen_encoding() = "native" /\ overlap_solver_is_native(0)) then
    overlap_post(s ++ t, [1..n, n + 1..n + m])
  else
    let {
      array[int] of int: twin = [max([0] ++ [i | i in 1..n where is_same(s[i], t[j])]) | j in 1..m];
      set of int: shared = {i | i in twin where i > 0};
      array[int] of var int: rest = [t[j] | j in 1..m where twin[j] = 0];
    } in
    if card(shared) + length(rest) < m then false  % t holds one variable twice
    else overlap_post(s ++ rest, [1..n, shared union (n + 1..n + length(rest))])
    endif
  endif;
