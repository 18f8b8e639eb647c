predicate fzn_global_cardinality(array[int] of var int: x, array[int] of int: cover, array[int] of var int: counts) =
  forall (k in index_set(cover)) (counts[k] = sum (y in x) (bool2int(y = cover[k])));
