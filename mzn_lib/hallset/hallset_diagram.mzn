include "fzn_table_int.mzn";

% A path from node 1 to node 0, with a native table for each level. The standard files have a clause for each value of
% each domain, however wide.
predicate hallset_diagram(
  array[int] of var int: x, array[int] of int: level, array[int] of int: from, array[int] of set of int: label,
  array[int] of int: cost, array[int] of int: to, var int: total
) =
  let {
    array[int] of var int: word = array1d(x);
    array[0..length(x)] of var 0..length(level): node;
    array[1..length(x)] of var min([0] ++ cost)..max([0] ++ cost): spent;
  } in node[0] = 1 /\ node[length(x)] = 0 /\ total = sum(spent)
    /\ forall (i in index_set(word)) (
      hallset_table([node[i - 1], word[i], spent[i], node[i]], [
        cell | e in index_set(from) where level[from[e]] = i,
        symbol in if has_bounds(word[i]) then label[e] intersect dom(word[i]) else label[e] endif,
        cell in [from[e], symbol, cost[e], to[e]]
      ])
    );
