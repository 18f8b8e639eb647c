% Exam timetabling with days, rooms and rules. It covers the examination track of ITC 2007 too.
%
%   hallset solve -f --time-limit 10000 timetable_office.mzn timetable_office.dzn
%
% The data must give every item below. A part that is left empty, or 0, adds nothing to the model.
% Exams, periods and rooms count from 1. Costs and weights are never negative. An empty table is written [| |].
%
% Exams and periods
%   periods            How many periods there are. They are in order of time.
%   day[p]             The number of the day that period p is on. Give each period its own if there are no dates.
%   exam_name[e]       One for each exam.
%   size[e]            How many students sit it.
%   available[e]       The periods that it may take, less any that are too short for it.
%   groups[g]          The exams of one student, which need different periods. A set inside another may be left out.
%   clique             Exams of which no two can share a period, or {}. A large one shows at once that periods are too few.
%   max_per_day        The most exams of one group on one day, or 0 for no limit.
%   period_seats[p]    The most students that sit exams in period p, or [] for no limit.
%
% Rooms. With room_seats = [] there are none, and the other two items are not read.
%   room_seats[r]      Exams may share room r while their students together fit these seats.
%   room_closed[r]     The periods in which it cannot be used.
%   rooms_needed[e]    Exam e takes exactly this many different rooms, in one period: 1 unless it is split.
%                      The solver divides its students among them, at least one in each.
%
% Rules
%   rule_exam[k], rule_kind[k], rule_other[k]
%                      The first exam is `before` the other (in an earlier period), `same_period`, `other_period`
%                      or `same_day`.
%   alone              Exams that share no room with another exam. Without rooms, they share no period.
%
% The cost, which is the sum of five parts
%   first[k], second[k], shared[k], pair_penalty[p, q]
%                      shared[k] students sit both exam first[k] and exam second[k]. Each of them costs
%                      pair_penalty[p, q] if the first is in period p and the second in q. The table may be empty.
%   period_cost[e, p]  The cost of exam e in period p, or an empty table. This is the place for large exams late,
%                      unwelcome periods, and moves away from an earlier timetable.
%   room_cost[e, r]    The cost if exam e takes room r, or an empty table.
%   mixed_weight, minutes[e]
%                      Each room costs mixed_weight in each period, for each length of exam in it after the first.
%                      `minutes` is read only if there are rooms and the weight is not 0.
%   finish_weight      The cost of each period up to the last one in use.
%
% An earlier timetable, from which the search starts. It changes neither the rules nor the cost.
%   earlier_period[e]  Its period for exam e, or 0 if it has none; or [].
%   earlier_room[s]    Its room for sitting s (see below), or 0 if it has none; or [].
%
% The solution
%   period[e]          The period of exam e.
%   room[s], taken[s]  A sitting is one exam in one room. They are numbered exam by exam, rooms_needed[e] for each.
%                      Sitting s is in room[s], and takes taken[s] of its seats. Without rooms, both are [].
%   cost

include "all_different.mzn";
include "bin_packing.mzn";
include "bin_packing_capa.mzn";
include "cumulative.mzn";
include "mixing_cost.mzn";
include "overlapping_alldiff.mzn";
include "pair_cost.mzn";

int: periods;
set of int: PERIOD = 1..periods;
array[PERIOD] of int: day;
array[int] of string: exam_name;
set of int: EXAM = index_set(exam_name);
array[EXAM] of int: size;
array[EXAM] of set of PERIOD: available;
array[int] of set of EXAM: groups;
set of EXAM: clique;
int: max_per_day;
array[int] of int: period_seats;

array[int] of int: room_seats;
int: rooms = length(room_seats);
set of int: ROOM = 1..rooms;
array[int] of set of PERIOD: room_closed;
array[int] of int: rooms_needed;

enum RULE = {before, same_period, other_period, same_day};
array[int] of EXAM: rule_exam;
array[int] of RULE: rule_kind;
array[int] of EXAM: rule_other;
set of EXAM: alone;

array[int] of EXAM: first;
array[int] of EXAM: second;
array[int] of int: shared;
array[int, int] of int: pair_penalty;
array[int, int] of int: period_cost;
array[int, int] of int: room_cost;
int: mixed_weight;
array[int] of int: minutes;
int: finish_weight;

array[int] of int: earlier_period;
array[int] of int: earlier_room;

% Periods

array[EXAM] of var PERIOD: period :: add_to_output;

constraint forall(e in EXAM)(period[e] in available[e]);

constraint overlapping_alldiff(period, groups ++ [clique]);

constraint if length(period_seats) > 0 then bin_packing_capa(period_seats, period, size) else true endif;

int: longest_day = max([0] ++ [count(day, d) | d in {d | d in day}]);

constraint
  if max_per_day = 0 \/ max_per_day >= longest_day then true
  else
    let { array[EXAM] of var int: exam_day = [day[period[e]] | e in EXAM] } in
    if max_per_day = 1 then overlapping_alldiff(exam_day, groups)
    else
      forall(group in groups where card(group) > max_per_day)(
        bin_packing(max_per_day, [exam_day[e] | e in group], [1 | e in group]))
    endif
  endif;

constraint forall(k in index_set(rule_kind))(
  let { var PERIOD: one = period[rule_exam[k]]; var PERIOD: other = period[rule_other[k]] } in
  if rule_kind[k] = before then one < other
  elseif rule_kind[k] = same_period then one = other
  elseif rule_kind[k] = other_period then one != other
  else day[one] = day[other]
  endif);

% Rooms

array[int] of EXAM: exam_of = if rooms = 0 then [] else [e | e in EXAM, k in 1..rooms_needed[e]] endif;
set of int: SITTING = 1..length(exam_of);
array[int] of int: first_sitting =
  [s | s in SITTING where if s = 1 then true else exam_of[s - 1] != exam_of[s] endif] ++ [length(exam_of) + 1];
function set of int: sittings(int: e) = if rooms = 0 then {} else first_sitting[e]..first_sitting[e + 1] - 1 endif;
set of EXAM: split = {e | e in exam_of where rooms_needed[e] > 1};

% A sitting takes at least the students that the largest other rooms cannot.
array[int] of int: largest_first = reverse(sort(room_seats));
array[SITTING] of int: fewest = [
  if e in split then max(1, size[e] - sum(k in 1..min(rooms, rooms_needed[e] - 1))(largest_first[k])) else size[e] endif
  | e in exam_of];

array[SITTING] of var ROOM: room :: add_to_output;
array[SITTING] of var int: taken :: add_to_output = [
  if exam_of[s] in split then let { var fewest[s]..max(fewest[s], largest_first[1]): students } in students
  else fewest[s]
  endif
  | s in SITTING];

% A slot is one room in one period.
array[SITTING] of var int: slot = [rooms * (period[exam_of[s]] - 1) + room[s] | s in SITTING];
array[int] of int: slot_seats = [if p in room_closed[r] then 0 else room_seats[r] endif | p in PERIOD, r in ROOM];

constraint forall(s in SITTING)(room[s] in {r | r in ROOM where room_seats[r] >= fewest[s]});

% Seats alone would let an exam with no students into a closed room.
constraint forall(s in SITTING where fewest[s] = 0, r in ROOM, p in room_closed[r])(slot[s] != rooms * (p - 1) + r);

constraint forall(e in split)(
  all_different([room[s] | s in sittings(e)]) /\ sum(s in sittings(e))(taken[s]) = size[e]);

constraint
  if rooms = 0 then true
  elseif card(split) = 0 then bin_packing_capa(slot_seats, slot, fewest)
  else
    % Only cumulative takes amounts that vary. It has one capacity, so the seats that a slot lacks are taken up.
    let { array[int] of int: lesser = [t | t in index_set(slot_seats) where slot_seats[t] < largest_first[1]] } in
    cumulative(slot ++ lesser, [1 | k in 1..length(slot) + length(lesser)],
      taken ++ [largest_first[1] - slot_seats[t] | t in lesser], largest_first[1])
  endif;

% It follows that a period's exams fit all its rooms together. Stated, that shows a shortage before rooms are tried.
constraint
  if rooms <= 1 then true
  else redundant_constraint(
    bin_packing_capa([sum(r in ROOM)(slot_seats[rooms * (p - 1) + r]) | p in PERIOD], period, size))
  endif;

% Likewise for days. That shows early whether days that are nearly full can be filled at one exam a day.
array[int] of int: most_seats = [
  if rooms = 0 then period_seats[p] else sum(r in ROOM)(slot_seats[rooms * (p - 1) + r]) endif
  | p in PERIOD where rooms > 0 \/ length(period_seats) > 0];

constraint
  if max_per_day != 1 \/ longest_day <= 1 \/ length(most_seats) = 0 \/ 10 * sum(size) < 9 * sum(most_seats) then true
  else
    let { set of int: DAY = min(day)..max(day) } in
    redundant_constraint(bin_packing_capa(
      array1d(DAY, [sum(p in PERIOD where day[p] = d)(most_seats[p]) | d in DAY]), [day[period[e]] | e in EXAM], size))
  endif;

% An exam that is alone fills a bin that has space for all the others together.
predicate keep_alone(array[int] of var int: place, array[int] of EXAM: exam) =
  bin_packing(length(exam), place, [if e in alone then length(exam) else 1 endif | e in exam]);

constraint
  if card(alone) = 0 then true
  elseif rooms = 0 then keep_alone(period, [e | e in EXAM])
  else keep_alone(slot, exam_of)
  endif;

% The cost

% Rows are built up entry by entry, because MiniZinc copies a whole table to take a slice of it.
function var int: look_up(array[int] of int: costs, var int: choice) =
  if min(costs) = max(costs) then min(costs) else costs[choice] endif;

var int: cost :: add_to_output =
  pair_cost(period, first, second, shared, pair_penalty)
  + sum(e in EXAM where length(period_cost) > 0)(look_up([period_cost[e, p] | p in PERIOD], period[e]))
  + sum(s in SITTING where length(room_cost) > 0)(look_up([room_cost[exam_of[s], r] | r in ROOM], room[s]))
  + if mixed_weight = 0 then 0 else mixed_weight * mixing_cost(slot, [minutes[e] | e in exam_of]) endif
  + if finish_weight = 0 then 0 else finish_weight * max(period ++ [card(clique)]) endif;

% The search

ann: hardest_first = seq_search([
  int_search(period, dom_w_deg, indomain_min), int_search(room, dom_w_deg, indomain_min)]);

function ann: start_from(array[int] of var int: x, array[int] of int: earlier) =
  let { array[int] of int: known = [i | i in index_set(earlier) where earlier[i] > 0] } in
  warm_start([x[i] | i in known], [earlier[i] | i in known]);

solve
  :: if max([0] ++ earlier_period) = 0 then hardest_first
     else seq_search([start_from(period ++ room, earlier_period ++ earlier_room), hardest_first])
     endif
  minimize cost;

output [
  show(period[e]) ++ "\t" ++ exam_name[e]
  ++ concat(["\troom \(room[s]): \(taken[s])" | s in sittings(e)]) ++ "\n"
  | e in EXAM] ++ ["cost: \(cost)\n"];
