include "fzn_table_int.mzn";

predicate fzn_table_bool(array[int] of var bool: x, array[int, int] of bool: rows) =
  fzn_table_int([bool2int(b) | b in x], arrayXd(rows, [bool2int(b) | b in rows]));

predicate fzn_table_bool_imp(array[int] of var bool: x, array[int, int] of bool: rows, var bool: b) =
  fzn_table_int_imp(arrayXd(x, [bool2int(v) | v in x]), arrayXd(rows, [bool2int(v) | v in rows]), b);
