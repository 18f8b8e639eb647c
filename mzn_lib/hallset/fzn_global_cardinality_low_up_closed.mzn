include "fzn_global_cardinality_low_up.mzn";

% The bounds add up to the length only when no value of the cover repeats. The standard library always asks it.
predicate fzn_global_cardinality_low_up_closed(
  array[int] of var int: x, array[int] of int: cover, array[int] of int: fewest, array[int] of int: most
) =
  let {
    set of int: values = array2set(cover);
  } in (card(values) < length(cover) \/ length(x) in sum(fewest)..sum(most))
    /\ forall (y in x) (y in values)
    /\ fzn_global_cardinality_low_up(x, cover, fewest, most);
