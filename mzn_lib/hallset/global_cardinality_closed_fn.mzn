include "global_cardinality_closed.mzn";
include "global_cardinality_fn.mzn";

% The standard functions claim to be total, so under any connective they still confine xs to the cover.
function array[$Y] of var int: global_cardinality_closed(array[$X] of var $$E: xs, array[$Y] of $$E: cover) =
  let { constraint forall (v in xs) (v in {c | c in cover}) } in global_cardinality(xs, cover);

function array[$Y] of var int: global_cardinality_closed(array[$X] of var opt $$E: xs, array[$Y] of $$E: cover) =
  let { constraint forall (v in xs) (absent(v) \/ deopt(v) in {c | c in cover}) } in
  arrayXd(cover, [sum (v in xs) (occurs(v) /\ deopt(v) = c) | c in cover]);
