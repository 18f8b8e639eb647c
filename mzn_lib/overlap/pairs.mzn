% Picks the pairs of groups that are worth decomposing, within the budget.

int: overlap_far = 1000000000000;  % stands in for a bound so large that arithmetic on it might overflow

function int: overlap_lowest(array[int] of var int: x, set of int: members) = min(i in members)(lb(x[i]));
function int: overlap_highest(array[int] of var int: x, set of int: members) = max(i in members)(ub(x[i]));

% How many values lie between the members' extreme bounds, given each variable's bounds.
function int: overlap_width(array[int] of int: low, array[int] of int: high, set of int: members) =
  min(overlap_far, max(i in members)(high[i]) - min(i in members)(low[i]) + 1);

% The number of terms in all the counts of one pair with n variables over d values.
function int: overlap_terms(int: n, int: d, string: encoding) =
  let { int: window = min(n, d) } in
  if d > overlap_far div (n * window) then overlap_far
  elseif encoding = "compact" then n * d
  else n * (window * d - window * (window - 1) div 2)
  endif;

% The `count` groups with the fewest spare values, without repeats. Pairing only these keeps the cost near linear.
function array[int] of int: overlap_tightest(
    array[int] of int: low, array[int] of int: high, array[int] of set of int: groups, int: count) =
  let {
    array[int] of int: large = [g | g in index_set(groups) where card(groups[g]) > 1];
    % Sorting is stable, so the first sort brings equal groups together within the second.
    array[int] of int: alike = sort_by(large, [sum(i in groups[g])(i * i) | g in large]);
    array[int] of int: ranked = sort_by(alike, [overlap_width(low, high, groups[g]) - card(groups[g]) | g in alike]);
    array[int] of int: distinct =
      [ranked[k] | k in index_set(ranked) where k = 1 \/ groups[ranked[k]] != groups[ranked[max(k - 1, 1)]]];
  } in [distinct[k] | k in 1..min(count, length(distinct))];

% Sets of two group numbers, the pair with the fewest values for its variables first.
function array[int] of set of int: overlap_chosen_pairs(
    array[int] of var int: x, array[int] of set of int: groups, string: encoding) =
  let {
    int: max_pairs = if occurs(overlap_max_pairs) then deopt(overlap_max_pairs) else 20 endif;
    int: max_terms = min(overlap_far - 1, if occurs(overlap_max_terms) then deopt(overlap_max_terms) else 250000 endif);
    array[int] of bool: near =
      [if has_bounds(y) then lb(y) > -overlap_far /\ ub(y) < overlap_far else false endif | y in x];
    array[int] of int: low = [if near[i] then lb(x[i]) else -overlap_far endif | i in index_set(x)];
    array[int] of int: high = [if near[i] then ub(x[i]) else overlap_far endif | i in index_set(x)];
    array[int] of int: tight = overlap_tightest(low, high, groups, max(64, 2 * min(max_pairs, length(groups))));
    % Nested or disjoint groups gain nothing from being taken together.
    array[int] of set of int: crossing = [{g, h} | g, h in tight where g < h /\
      card(groups[g] intersect groups[h]) in 1..min(card(groups[g]), card(groups[h])) - 1];
    array[int] of set of int: members = [groups[min(pair)] union groups[max(pair)] | pair in crossing];
    array[int] of int: terms =
      [overlap_terms(card(both), overlap_width(low, high, both), encoding) | both in members];
    array[int] of int: fitting = [p | p in index_set(crossing) where terms[p] <= max_terms];
    array[int] of int: ranked = sort_by(fitting, [overlap_width(low, high, members[p]) - card(members[p]) | p in fitting]);
    array[int] of set of int: chosen = [crossing[ranked[k]] | k in 1..min(max_pairs, length(ranked))
      where sum(j in 1..k)(terms[ranked[j]]) <= max_terms];
  } in
  if length(fitting) = length(crossing) then chosen
  else trace("Warning: overlapping_alldiff falls back to all_different for \(length(crossing) - length(fitting)) of " ++
    "\(length(crossing)) pairs of groups: their domains are unbounded, or too wide for the " ++ encoding ++
    " encoding within overlap_max_terms = \(max_terms)\n", chosen)
  endif;
