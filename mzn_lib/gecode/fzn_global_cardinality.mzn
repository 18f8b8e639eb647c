predicate gecode_global_cardinality(array[int] of var int: x, array[int] of int: cover, array[int] of var int: counts);

predicate fzn_global_cardinality(array[int] of var int: x, array[int] of int: cover, array[int] of var int: counts) =
  if length(cover) > 0 /\ card({v | v in cover}) = length(cover) /\ forall(y in x)(has_bounds(y))
  then gecode_global_cardinality(x, cover, counts)
  else forall(k in index_set(cover))(counts[k] = sum(y in x)(bool2int(y = cover[k])))
  endif;
