% MiniZinc includes this file in every model that it compiles for Hallset.

include "nosets.mzn";  % set variables become Booleans
include "hallset_overloads.mzn";

% The solver accepts the half-reified builtins, but this library asks for none. They make it no faster, and MiniZinc
% before 2.8.4 uses them wrongly inside array indices.
% Without this overload, nosets.mzn would spell a constant set out as Booleans.
predicate set_in_imp(var int: x, set of int: s, var bool: b) = set_in_reif(x, s, b);
