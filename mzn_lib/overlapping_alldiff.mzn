% Several all-different constraints that share variables, stated as one constraint.
%
% After Bessiere, Katsirelos, Narodytska, Quimper and Walsh, "Propagating Conjunctions of AllDifferent
% Constraints", AAAI 2010. Hallset propagates it natively; any other solver gets a decomposition.
% The three predicates and three parameters in this file are public. Everything in overlap/ is not.

include "overlap/compact.mzn";
include "overlap/encodings.mzn";
include "overlap/pairs.mzn";
include "overlap/paper.mzn";

% "native" (the default; "paper" on other solvers), "paper", "compact" or "alldiff".
opt string: overlap_encoding;

% The budget of one decomposed constraint: how many pairs of groups, and how many counted terms in all.
opt int: overlap_max_pairs;
opt int: overlap_max_terms;

/** The variables of \a x indexed by each set in \a groups are all different. */
predicate overlapping_alldiff(array[$$I] of var $$V: x, array[$$G] of set of $$I: groups) =
  let {
    set of int: indices = index_set(x);
    int: shift = if length(x) = 0 then 0 else 1 - min(indices) endif;
  } in
  assert(
    forall(group in groups)(
      if card(group) = 0 \/ group subset indices then true
      else abort("overlapping_alldiff: index \(min(group diff indices)) is outside the array's index set \(indices)")
      endif),
    "",
    overlap_post(array1d(x),
      if shift = 0 then array1d(groups) else [{i + shift | i in group} | group in groups] endif));

/** The variables of \a x indexed by \a s are all different, and so are those indexed by \a t. */
predicate overlapping_alldiff(array[$$I] of var $$V: x, set of $$I: s, set of $$I: t) =
  overlapping_alldiff(x, [s, t]);

/** The variables in \a s are all different, and so are those in \a t. Variables in both are recognised. */
predicate overlapping_alldiff(array[$$S] of var $$V: s, array[$$T] of var $$V: t) =
  overlap_post_arrays(array1d(s), array1d(t));
