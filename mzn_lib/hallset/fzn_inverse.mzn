predicate hallset_inverse(array[int] of var int: f, int: f_first, array[int] of var int: g, int: g_first);

predicate fzn_inverse(array[int] of var int: f, array[int] of var int: g) =
  if length(f) = 0 \/ length(f) != length(g) then
    length(f) = length(g)
  else
    forall (image in f) (image in index_set(g)) /\ forall (image in g) (image in index_set(f))
    /\ hallset_inverse(f, min(index_set(f)), g, min(index_set(g)))
  endif;
