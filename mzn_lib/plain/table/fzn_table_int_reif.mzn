predicate fzn_table_int_reif(array[int] of var int: x, array[int, int] of int: rows, var bool: b) =
  b <-> exists (r in index_set_1of2(rows)) (array1d(x) = [rows[r, c] | c in index_set_2of2(rows)]);
