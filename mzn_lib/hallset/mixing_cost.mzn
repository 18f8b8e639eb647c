% Lets a model include this file with no -I.
include "../mixing_cost.mzn";
