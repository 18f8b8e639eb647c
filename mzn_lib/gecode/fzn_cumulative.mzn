predicate cumulatives(array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: b);

% Gecode charges a task that lasts no time for its resource; MiniZinc does not.
predicate fzn_cumulative(array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: b) =
  cumulatives(s, d, [if lb(d[i]) > 0 then r[i] else r[i] * bool2int(d[i] > 0) endif | i in index_set(r)], b);
