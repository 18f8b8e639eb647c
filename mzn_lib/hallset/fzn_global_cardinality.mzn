predicate hallset_global_cardinality(array[int] of var int: x, array[int] of int: cover, array[int] of var int: counts);

% The standard library states the closed form through this one.
predicate fzn_global_cardinality(array[int] of var int: x, array[int] of int: cover, array[int] of var int: counts) =
  forall (c in counts) (c in 0..length(x)) /\ hallset_global_cardinality(x, cover, counts);
