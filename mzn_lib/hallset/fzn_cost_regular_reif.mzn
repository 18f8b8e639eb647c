include "hallset_automata.mzn";

predicate fzn_cost_regular_reif(
  array[int] of var int: x, int: states, int: symbols, array[int, int] of int: next, int: start, set of int: accepting,
  array[int, int] of int: cost, var int: total, var bool: b
) =
  let {
    array[int] of var int: word = hallset_letters(x, 1..symbols);
    array[int] of var int: state = hallset_run(word, next, start);
    array[int, int] of int: costs = hallset_padded(cost);
  } in b <-> state[length(x)] in accepting /\ total = sum (i in index_set(word)) (costs[state[i - 1], word[i]]);
