% Reified constraints need auxiliary variables that have exactly one value whether or not the constraint holds.

% The nodes met in length(successor) steps from `start`. A successor that is no node counts as the nearest one.
function array[int] of var int: hallset_walk(array[int] of var int: successor, var int: start) :: promise_total =
  let {
    set of int: nodes = index_set(successor);
    array[nodes] of var nodes: next = array1d(nodes, [max(min(nodes), min(max(nodes), node)) | node in successor]);
    array[0..length(successor)] of var nodes: walk;
    constraint walk[0] = start /\ forall (step in 1..length(successor)) (walk[step] = next[walk[step - 1]]);
  } in walk;
