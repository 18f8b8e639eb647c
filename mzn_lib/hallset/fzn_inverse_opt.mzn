include "hallset_optional.mzn";

% MiniZinc 2.6 lets no element of f be absent.
predicate fzn_inverse_opt(array[int] of var opt int: f, array[int] of var opt int: g) =
  forall (j in f) (absent(j) \/ hallset_value(j) in index_set(g))
  /\ forall (i in g) (absent(i) \/ hallset_value(i) in index_set(f))
  /\ forall (i in index_set(f), j in index_set(g)) (
    (occurs(f[i]) /\ hallset_value(f[i]) = j) <-> (occurs(g[j]) /\ hallset_value(g[j]) = i)
  );
