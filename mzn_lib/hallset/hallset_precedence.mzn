% Whether each position that is `later` has one before it that is `earlier`. Both arrays count from 1.
predicate hallset_precedes(array[int] of var bool: earlier, array[int] of var bool: later) =
  let { array[int] of var bool: seen = hallset_seen_before(earlier) } in
  forall (i in index_set(later)) (later[i] -> seen[i]);

function array[int] of var bool: hallset_seen_before(array[int] of var bool: holds) :: promise_total =
  let {
    array[index_set(holds)] of var bool: seen;
    constraint forall (i in index_set(holds)) (seen[i] <-> if i = 1 then false else seen[i - 1] \/ holds[i - 1] endif);
  } in seen;

% Whether no value exceeds 1, or one more than the largest before it.
predicate hallset_rises_by_one(array[int] of var int: x) =
  let { array[int] of var int: largest = hallset_largest_before(x) } in
  forall (i in index_set(x)) (x[i] <= largest[i] + 1);

function array[int] of var int: hallset_largest_before(array[int] of var int: x) :: promise_total =
  let {
    array[index_set(x)] of var 0..length(x): largest;
    constraint forall (i in index_set(x)) (
      largest[i] = if i = 1 then 0 else min(i - 1, max(largest[i - 1], x[i - 1])) endif
    );
  } in largest;

% For each set, its largest member, or 0 if it has no positive one.
function array[int] of var int: hallset_largest_members(array[int] of var set of int: x) :: promise_total =
  [max([0] ++ [v * (v in s) | v in ub(s) where v > 0]) | s in x];
