% MiniZinc includes this file in every model that it compiles for Hallset.

include "nosets.mzn";  % set variables become Booleans
include "hallset_overloads.mzn";

% The solver accepts the half-reified builtins, but this library asks only for those of globals. Others
% make it no faster, and MiniZinc before 2.8.4 uses them wrongly inside array indices.
