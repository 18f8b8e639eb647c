% Lets a model include this file with no -I.
include "../pair_cost.mzn";
