% Under a negation, the standard functions can demand that the set is not empty.
function var $$E: min(var set of $$E: s) =
  let { constraint card(s) > 0 } in min([[max(ub(s)), v][1 + (v in s)] | v in ub(s)]);

function var $$E: max(var set of $$E: s) =
  let { constraint card(s) > 0 } in max([[min(ub(s)), v][1 + (v in s)] | v in ub(s)]);
