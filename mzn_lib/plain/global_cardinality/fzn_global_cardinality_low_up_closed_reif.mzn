predicate fzn_global_cardinality_low_up_closed_reif(
  array[int] of var int: x, array[int] of int: cover, array[int] of int: fewest, array[int] of int: most, var bool: b
) =
  b <-> not exists (y in x) (forall (value in cover) (y != value))
    /\ forall (k in index_set(cover)) (sum (y in x) (bool2int(y = cover[k])) in fewest[k]..most[k]);
