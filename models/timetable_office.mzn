% Exam timetabling with days, rooms and rules, for data of format 2. It covers the examination track of ITC 2007 too.
%
%   hallset solve -f --time-limit 10000 timetable_office.mzn timetable_office.dzn
%
% This is timetable_seating.mzn, which describes every item, without those that format 3 adds.

include "timetable_seating.mzn";

room_choice = [];
reserved = [| |];
held = [| |];
held_weight = 0;
room_staff = [];
period_staff = [];
most_duties = 0;
