% Random ternary relations, near the threshold of satisfiability.
include "common.mzn";

int: n = 26;
array[1..n] of var 1..7: x;

constraint forall(c in 1..62)(
  let {
    int: first = draw(0..n - 1, c, -1);
    array[int] of int: scope = [first, first + draw(1..12, c, -2), first + draw(13..n - 1, c, -3)];
    array[int] of int: rows =
      [[a, b, d][k] | a, b, d in 1..7 where draw(1..100, c, 100 * a + 10 * b + d) <= 44, k in 1..3];
  } in table([x[i mod n + 1] | i in scope], array2d(1..length(rows) div 3, 1..3, rows))
);

solve :: int_search(x, first_fail, indomain_min) satisfy;
