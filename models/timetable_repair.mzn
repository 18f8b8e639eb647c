% timetable_office.mzn, where some exams keep their earlier rooms and seats. `hallset timetable --replan` mends with it.

include "timetable_office.mzn";

% For each sitting, the seats that it keeps in its earlier_room, or -1 if it is free.
% To keep an exam's period, make that its only available one.
array[SITTING] of int: kept_seats;

constraint forall(s in SITTING where kept_seats[s] >= 0)(room[s] = earlier_room[s] /\ taken[s] = kept_seats[s]);
