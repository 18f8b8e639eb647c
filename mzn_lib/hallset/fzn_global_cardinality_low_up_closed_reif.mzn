% The standard library also bounds the length by the sum of `fewest`, which is false when a value of the cover repeats.
predicate fzn_global_cardinality_low_up_closed_reif(
  array[int] of var int: x, array[int] of int: cover, array[int] of int: fewest, array[int] of int: most, var bool: b
) =
  b <-> forall (y in x) (y in array2set(cover))
    /\ forall (k in index_set(cover)) (count (y in x) (y = cover[k]) in fewest[k]..most[k]);
