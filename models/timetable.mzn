% Exam timetabling: any timetable in which no student sits two exams at once.
%
%   hallset solve timetable.mzn timetable_school.dzn

include "timetable_rules.mzn";

solve :: hardest_exam_first satisfy;
