% Lets a model include this file with no -I.
include "../overlapping_alldiff.mzn";
