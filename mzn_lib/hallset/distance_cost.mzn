% Lets a model include this file with no -I.
include "../distance_cost.mzn";
