% MiniZinc 2.6 lets no element of f be absent.
predicate fzn_inverse_opt(array[int] of var opt int: f, array[int] of var opt int: g) =
  forall (j in f) (absent(j) \/ deopt(j) in index_set(g)) /\ forall (i in g) (absent(i) \/ deopt(i) in index_set(f))
  /\ forall (i in index_set(f), j in index_set(g)) (
    (occurs(f[i]) /\ deopt(f[i]) = j) <-> (occurs(g[j]) /\ deopt(g[j]) = i)
  );
