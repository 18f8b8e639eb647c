% The running example of Bessiere et al. (AAAI 2010): seven exams in five days, for two students who
% sit one exam a day. It has two solutions, and bounds consistency alone fixes five of the exams.

include "overlapping_alldiff.mzn";

array[1..7] of set of int: offered = [1..4, 1..2, 1..3, 1..3, 1..5, 2..3, 2..5];
array[1..7] of var 1..5: day;

constraint forall(exam in 1..7)(day[exam] in offered[exam]);
constraint overlapping_alldiff(day, 1..5, 3..7);

solve satisfy;
