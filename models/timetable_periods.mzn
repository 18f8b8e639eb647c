% Exam timetabling: the timetable that ends soonest.
%
%   hallset solve -f timetable_periods.mzn timetable_school.dzn

include "timetable_rules.mzn";

var int: periods_needed = max(period);

constraint periods_needed >= card(clique);
constraint if seats > 0 then periods_needed * seats >= sum(size) else true endif;

% Where every exam may take every period, periods are interchangeable, so the clique may as well come first.
constraint
  if forall(e in EXAM)(available[e] = PERIOD) then
    let { array[int] of EXAM: pinned = [e | e in clique] } in
    symmetry_breaking_constraint(forall(k in index_set(pinned))(period[pinned[k]] = k))
  else
    true
  endif;

solve :: hardest_exam_first minimize periods_needed;

output ["periods needed: \(periods_needed)\n"];
