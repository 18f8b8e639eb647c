% Who invigilates in which period. Anyone on duty can take any room, so each gets one room and none is chosen here.
%
%   needed[p]     The invigilators that the rooms in use in period p need together.
%   available[i]  The periods in which invigilator i can be on duty.
%   most[i]       The most duties that they may have.
%   earlier[i]    The periods in which they had a duty before, or {}.
%   start[i]      Their periods in the rota from which the search starts.
%
% The goals, in order: leave the fewest posts empty, drop the fewest earlier duties, and share the duties evenly.
% The sum of the squares of the loads is least when no duty can pass, even through others, to someone with two fewer.

array[int] of int: needed;
set of int: PERIOD = index_set(needed);
array[int] of set of PERIOD: available;
set of int: PERSON = index_set(available);
array[PERSON] of int: most;
array[PERSON] of set of PERIOD: earlier;
array[PERSON] of set of PERIOD: start;

array[PERSON, PERIOD] of var 0..1: on_duty :: add_to_output;
array[PERSON] of var 0..length(needed): load;
array[PERIOD] of var 0..max(needed): unfilled;

constraint forall(i in PERSON, p in PERIOD diff available[i])(on_duty[i, p] = 0);
constraint forall(i in PERSON)(load[i] = sum(p in PERIOD)(on_duty[i, p]) /\ load[i] <= most[i]);
constraint forall(p in PERIOD)(sum(i in PERSON)(on_duty[i, p]) + unfilled[p] = needed[p]);
constraint redundant_constraint(sum(load) + sum(unfilled) = sum(needed));

% One exchange along a chain of people changes the squares by less than 2 * periods, and drops at most a duty a period.
int: drop_weight = 2 * length(needed);
int: unfilled_weight = drop_weight * (length(needed) + 1);
array[int] of int: square = array1d(0..length(needed), [n * n | n in 0..length(needed)]);

var int: cost :: add_to_output =
  unfilled_weight * sum(unfilled)
  + drop_weight * sum(i in PERSON, p in earlier[i])(1 - on_duty[i, p])
  + sum(i in PERSON)(square[load[i]]);

solve
  :: warm_start(array1d(on_duty), [bool2int(p in start[i]) | i in PERSON, p in PERIOD])
  minimize cost;
