include "fzn_table_int_reif.mzn";

predicate fzn_table_bool_reif(array[int] of var bool: x, array[int, int] of bool: rows, var bool: b) =
  fzn_table_int_reif(arrayXd(x, [bool2int(y) | y in x]), arrayXd(rows, [bool2int(y) | y in rows]), b);
