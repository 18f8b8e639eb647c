predicate hallset_all_different_except_0(array[int] of var int: x);

predicate fzn_alldifferent_except_0(array[int] of var int: x) = hallset_all_different_except_0(x);
