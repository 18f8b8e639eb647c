include "nosets.mzn";

predicate int_eq_imp(var int: x, var int: y, var bool: b);
predicate int_ne_imp(var int: x, var int: y, var bool: b);
predicate int_le_imp(var int: x, var int: y, var bool: b);
predicate int_lin_eq_imp(array[int] of int: weights, array[int] of var int: x, int: bound, var bool: b);
predicate int_lin_le_imp(array[int] of int: weights, array[int] of var int: x, int: bound, var bool: b);
