% Lets a benchmark model state its groups either way. Leave `plain` out for one overlapping_alldiff;
% set it to "default", "bounds" or "domain" for one all_different per group, at that strength.

include "all_different.mzn";
include "overlapping_alldiff.mzn";

opt string: plain;

predicate groups_differ(array[int] of var int: x, array[int] of set of int: groups) =
  if absent(plain) then overlapping_alldiff(x, groups)
  else
    forall(group in groups)(
      let { array[int] of var int: members = [x[i] | i in group] } in
      if deopt(plain) = "default" then all_different(members)
      elseif deopt(plain) = "bounds" then all_different(members) :: bounds
      elseif deopt(plain) = "domain" then all_different(members) :: domain
      else abort("plain must be \"default\", \"bounds\" or \"domain\"")
      endif)
  endif;
