% Exam timetabling with days, rooms, rules, and seats that are reserved for students who need a certain room.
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
%                      The solver divides its students among them, at least one in each. Reserved seats come on top.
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
%   room_cost[e, r]    The cost if exam e takes room r, other than for reserved seats; or an empty table.
%   mixed_weight, minutes[e]
%                      Each room costs mixed_weight in each period, for each length of exam in it after the first.
%                      `minutes` is read only if there are rooms and the weight is not 0.
%   finish_weight      The cost of each period up to the last one in use.
%
% An earlier timetable, from which the search starts. It changes neither the rules nor the cost.
%   earlier_period[e]  Its period for exam e, or 0 if it has none; or [].
%   earlier_room[s]    Its room for sitting s (see below), or 0 if it has none; or [].
%
% What format 3 adds. timetable_office.mzn leaves these empty.
%   room_choice[e]     The rooms from which exam e takes its rooms_needed, or [] if all may take any.
%   reserved[k, 1..3]  An exam, a room, and how many of the exam's students must sit there. One row for each such pair.
%   held[k, 1..4], held_weight
%                      An exam, a period, a room, and the seats that it had there, not counting reserved ones.
%                      If the exam is in that period, each of them that it gives up adds held_weight to the cost.
%   room_staff[r], period_staff[p], most_duties
%                      The invigilators that room r needs when in use, that period p has, and that all periods together
%                      may use. With room_staff = [] there is no limit.
%
% The solution
%   period[e]          The period of exam e.
%   room[s], taken[s]  A sitting is one exam in one room. They are numbered exam by exam, rooms_needed[e] for each.
%                      Sitting s is in room[s], and takes taken[s] of its seats. Without rooms, both are [].
%                      Reserved seats are not among them.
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

array[int] of set of ROOM: room_choice;
array[int, int] of int: reserved;
array[int, int] of int: held;
int: held_weight;
array[int] of int: room_staff;
array[int] of int: period_staff;
int: most_duties;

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
function array[int] of int: running_totals(array[int] of int: counts) =
  let { int: n = length(counts); int: half = n div 2 } in
  if n <= 1 then counts
  else
    let { array[int] of int: left = running_totals([counts[i] | i in 1..half]) } in
    left ++ [left[half] + total | total in running_totals([counts[i] | i in half + 1..n])]
  endif;
array[int] of int: last_sitting = if rooms = 0 then [] else running_totals(rooms_needed) endif;
function set of int: sittings(int: e) =
  if rooms = 0 then {} else last_sitting[e] - rooms_needed[e] + 1..last_sitting[e] endif;
set of EXAM: split = {e | e in exam_of where rooms_needed[e] > 1};

set of int: RESERVATION = 1..length(reserved) div 3;
array[RESERVATION] of EXAM: reserved_exam = [reserved[k, 1] | k in RESERVATION];
array[RESERVATION] of int: reserved_seats = [reserved[k, 3] | k in RESERVATION];
set of EXAM: reserving = {e | e in reserved_exam};
array[EXAM] of int: unreserved = [
  if e in reserving then size[e] - sum(k in RESERVATION where reserved_exam[k] = e)(reserved_seats[k]) else size[e] endif
  | e in EXAM];

% A sitting takes at least the students that the largest other rooms cannot.
array[int] of int: largest_first = reverse(sort(room_seats));
array[SITTING] of int: fewest = [
  if e in split then max(1, unreserved[e] - sum(k in 1..min(rooms, rooms_needed[e] - 1))(largest_first[k]))
  else unreserved[e]
  endif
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
array[RESERVATION] of var int: reserved_slot = [rooms * (period[reserved_exam[k]] - 1) + reserved[k, 2] | k in RESERVATION];
array[int] of var int: any_slot = slot ++ reserved_slot;
array[int] of EXAM: any_exam = exam_of ++ reserved_exam;

constraint forall(s in SITTING)(
  room[s] in {r | r in if length(room_choice) = 0 then ROOM else room_choice[exam_of[s]] endif
              where room_seats[r] >= fewest[s]});

% Seats alone would let an exam with no students into a closed room.
constraint forall(s in SITTING where fewest[s] = 0, r in ROOM, p in room_closed[r])(slot[s] != rooms * (p - 1) + r);

constraint forall(e in split)(
  all_different([room[s] | s in sittings(e)]) /\ sum(s in sittings(e))(taken[s]) = unreserved[e]);

constraint
  if rooms = 0 then true
  elseif card(split) = 0 then bin_packing_capa(slot_seats, any_slot, fewest ++ reserved_seats)
  else
    % Only cumulative takes amounts that vary. It has one capacity, so the seats that a slot lacks are taken up.
    let { array[int] of int: lesser = [t | t in index_set(slot_seats) where slot_seats[t] < largest_first[1]] } in
    cumulative(any_slot ++ lesser, [1 | k in 1..length(any_slot) + length(lesser)],
      taken ++ reserved_seats ++ [largest_first[1] - slot_seats[t] | t in lesser], largest_first[1])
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

% What is alone fills a bin that has space for all the others together.
predicate keep_alone(array[int] of var int: place, array[int] of bool: is_alone) =
  bin_packing(length(place), place, [if lone then length(place) else 1 endif | lone in is_alone]);

% Seats that an exam reserves in a room where the rest of it may sit too must keep out only the other exams.
set of RESERVATION: joinable = {
  k | k in RESERVATION where reserved_exam[k] in alone,
      s in sittings(reserved_exam[k]) where reserved_seats[k] + fewest[s] <= room_seats[reserved[k, 2]]};

constraint
  if card(alone) = 0 then true
  elseif rooms = 0 then keep_alone(period, [e in alone | e in EXAM])
  else
    let { set of int: ITEM = index_set(any_slot); set of int: JOINABLE = {length(slot) + k | k in joinable} } in
    keep_alone([any_slot[i] | i in ITEM diff JOINABLE], [any_exam[i] in alone | i in ITEM diff JOINABLE])
    /\ forall(e in {reserved_exam[k] | k in joinable})(
      let { set of int: RIVAL = {i | i in ITEM where any_exam[i] != e \/ i in JOINABLE} } in
      keep_alone([any_slot[i] | i in RIVAL], [any_exam[i] = e | i in RIVAL]))
  endif;

% Invigilators

constraint
  if length(room_staff) = 0 then true
  else
    let {
      array[PERIOD] of var int: on_duty = [
        sum(r in ROOM where room_staff[r] > 0 /\ not (p in room_closed[r]))(
          room_staff[r] * exists(i in index_set(any_slot) where p in available[any_exam[i]])(
            any_slot[i] = rooms * (p - 1) + r))
        | p in PERIOD]
    } in
    forall(p in PERIOD)(on_duty[p] <= period_staff[p]) /\ sum(on_duty) <= most_duties
  endif;

% The cost

% Rows are built up entry by entry, because MiniZinc copies a whole table to take a slice of it.
function var int: look_up(array[int] of int: costs, var int: choice) =
  if min(costs) = max(costs) then min(costs) else costs[choice] endif;

function var int: given_up(int: e, int: p, int: r, int: seats) =
  if not (e in split) then seats * (period[e] = p /\ forall(s in sittings(e))(room[s] != r))
  else (period[e] = p) * max(0, seats - sum(s in sittings(e))((room[s] = r) * taken[s]))
  endif;

var int: cost :: add_to_output =
  pair_cost(period, first, second, shared, pair_penalty)
  + sum(e in EXAM where length(period_cost) > 0)(look_up([period_cost[e, p] | p in PERIOD], period[e]))
  + sum(s in SITTING where length(room_cost) > 0)(look_up([room_cost[exam_of[s], r] | r in ROOM], room[s]))
  + if mixed_weight = 0 then 0 else mixed_weight * mixing_cost(any_slot, [minutes[e] | e in any_exam]) endif
  + held_weight * sum(k in 1..length(held) div 4)(given_up(held[k, 1], held[k, 2], held[k, 3], held[k, 4]))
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
  ++ concat(["\troom \(room[s]): \(taken[s])" | s in sittings(e)])
  ++ concat(["\troom \(reserved[k, 2]): \(reserved_seats[k]) reserved" | k in RESERVATION
             where e in reserving /\ reserved_exam[k] = e])
  ++ "\n"
  | e in EXAM] ++ ["cost: \(cost)\n"];
