% For cross-checking solvers: the timetable that ends soonest, with a search that all of them follow.

include "timetable_rules.mzn";

var card(clique)..periods: periods_needed = max(period);

% Of the exams with the fewest periods left, the largest goes first.
solve :: int_search(sort_by(period, [-n | n in size]), first_fail, indomain_min) minimize periods_needed;
