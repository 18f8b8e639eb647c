predicate fzn_global_cardinality_reif(
  array[int] of var int: x, array[int] of int: cover, array[int] of var int: counts, var bool: b
) =
  b <-> counts = array1d(index_set(counts), [sum (y in x) (bool2int(y = value)) | value in cover]);
