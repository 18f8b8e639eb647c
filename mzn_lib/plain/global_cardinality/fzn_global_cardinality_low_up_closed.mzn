predicate fzn_global_cardinality_low_up_closed(
  array[int] of var int: x, array[int] of int: cover, array[int] of int: fewest, array[int] of int: most
) =
  forall (y in x) (exists (value in cover) (y = value))
    /\ forall (k in index_set(cover)) (sum (y in x) (bool2int(y = cover[k])) in fewest[k]..most[k]);
