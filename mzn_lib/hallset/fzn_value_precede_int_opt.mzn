include "hallset_optional.mzn";
include "hallset_precedence.mzn";

% The standard file takes an absent value for 0, even if 0 is one of the two.
predicate fzn_value_precede_int_opt(int: earlier, int: later, array[int] of var opt int: x) =
  hallset_precedes(
    [occurs(v) /\ hallset_value(v) = earlier | v in x], [occurs(v) /\ hallset_value(v) = later | v in x]
  );
