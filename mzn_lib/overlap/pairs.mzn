% Picks the pairs of groups that are worth decomposing, within the budget.

int: overlap_far = 1000000000000;  % stands in for a bound so large that arithmetic on it might overflow

function int: overlap_lowest(array[int] of var int: x, set of int: members) = min(i in members)(lb(x[i]));
function int: overlap_highest(array[int] of var int: x, set of int: members) = max(i in members)(ub(x[i]));

% How many values lie between the members' extreme bounds.
function int: overlap_width(array[int] of var int: x, set of int: members) =
  if not forall(i in members)(has_bounds(x[i])) then overlap_far
  else
    let { int: low = overlap_lowest(x, members); int: high = overlap_highest(x, members) } in
    if low < -overlap_far \/ high > overlap_far then overlap_far else high - low + 1 endif
  endif;

% The number of terms in all the counts of one pair.
function int: overlap_terms(array[int] of var int: x, set of int: members, string: encoding) =
  let { int: n = card(members); int: d = overlap_width(x, members); int: window = min(n, d) } in
  if d > overlap_far div (n * window) then overlap_far
  elseif encoding = "compact" then n * d
  else n * (window * d - window * (window - 1) div 2)
  endif;

% The `count` groups with the fewest spare values, without repeats. Pairing only these keeps the cost near linear.
function array[int] of int: overlap_tightest(array[int] of var int: x, array[int] of set of int: groups, int: count) =
  let {
    array[int] of int: large = [g | g in index_set(groups) where card(groups[g]) > 1];
    % Sorting is stable, so the first sort brings equal groups together within the second.
    array[int] of int: alike = sort_by(large, [sum(i in groups[g])(i * i) | g in large]);
    array[int] of int: ranked = sort_by(alike, [overlap_width(x, groups[g]) - card(groups[g]) | g in alike]);
    array[int] of int: distinct =
      [ranked[k] | k in index_set(ranked) where k = 1 \/ groups[ranked[k]] != groups[ranked[max(k - 1, 1)]]];
  } in [distinct[k] | k in 1..min(count, length(distinct))];

% Sets of two group numbers, the pair with the fewest values for its variables first.
function array[int] of set of int: overlap_chosen_pairs(
    array[int] of var int: x, array[int] of set of int: groups, string: encoding) =
  let {
    int: max_pairs = if occurs(overlap_max_pairs) then deopt(overlap_max_pairs) else 20 endif;
    int: max_terms = min(overlap_far - 1, if occurs(overlap_max_terms) then deopt(overlap_max_terms) else 250000 endif);
    array[int] of int: tight = overlap_tightest(x, groups, max(64, 2 * min(max_pairs, length(groups))));
    % Nested or disjoint groups gain nothing from being taken together.
    array[int] of set of int: crossing = [{g, h} | g, h in tight where g < h /\
      card(groups[g] intersect groups[h]) in 1..min(card(groups[g]), card(groups[h])) - 1];
    array[int] of set of int: members = [groups[min(pair)] union groups[max(pair)] | pair in crossing];
    array[int] of int: terms = [overlap_terms(x, both, encoding) | both in members];
    array[int] of int: fitting = [p | p in index_set(crossing) where terms[p] <= max_terms];
    array[int] of int: ranked = sort_by(fitting, [overlap_width(x, members[p]) - card(members[p]) | p in fitting]);
    array[int] of set of int: chosen = [crossing[ranked[k]] | k in 1..min(max_pairs, length(ranked))
      where sum(j in 1..k)(terms[ranked[j]]) <= max_terms];
  } in
  if length(fitting) = length(crossing) then chosen
  else trace("Warning: overlapping_alldiff falls back to all_different for \(length(crossing) - length(fitting)) of " ++
    "\(length(crossing)) pairs of groups: their domains are unbounded, or too wide for the " ++ encoding ++
    " encoding within overlap_max_terms = \(max_terms)\n", chosen)
  endif;
