% The standard library also bounds the sum of the counts, which is false when a value of the cover repeats.
predicate fzn_global_cardinality_reif(
  array[int] of var int: x, array[int] of int: cover, array[int] of var int: counts, var bool: b
) =
  b <-> forall (k in index_set(cover)) (counts[k] = count (y in x) (y = cover[k]));
