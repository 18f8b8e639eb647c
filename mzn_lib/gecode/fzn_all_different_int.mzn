% This folder stands in for a Gecode library that predates MiniZinc's fzn_ files, such as Debian's. MiniZinc never reads
% most of that library, so it would turn all_different into disequalities and decompose the other globals here too.

predicate all_different_int(array[int] of var int: x);

predicate fzn_all_different_int(array[int] of var int: x) = all_different_int(x);
