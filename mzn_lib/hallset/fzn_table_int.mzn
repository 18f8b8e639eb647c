include "fzn_table_int_reif.mzn";
include "hallset_conditions.mzn";

predicate hallset_table(array[int] of var int: x, array[int] of int: rows);

predicate fzn_table_int(array[int] of var int: x, array[int, int] of int: rows) =
  if length(x) = 0 then card(index_set_1of2(rows)) > 0 else hallset_table(x, array1d(rows)) endif;

predicate hallset_table_imp(array[int] of var int: x, array[int] of int: rows, var bool: b);

predicate fzn_table_int_imp(array[int] of var int: x, array[int, int] of int: rows, var bool: b) =
  if length(x) = 0 then b -> card(index_set_1of2(rows)) > 0 else hallset_table_imp(x, array1d(rows), b) endif
  /\ if hallset_needs_both_ways() then fzn_table_int_reif(x, rows, b) else true endif;
