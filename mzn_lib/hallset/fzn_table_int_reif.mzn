include "fzn_table_int.mzn";

% The standard file lists every combination of values. This one grows with the table alone.
predicate fzn_table_int_reif(array[int] of var int: x, array[int, int] of int: rows, var bool: b) =
  if is_fixed(b) /\ fix(b) then
    fzn_table_int(x, rows)
  elseif length(rows) = 0 then
    b = (card(index_set_1of2(rows)) > 0)
  else
    forall (r in index_set_1of2(rows)) (b \/ exists (c in index_set(x)) (x[c] != rows[r, c]))
    /\ if is_fixed(b) then true else hallset_table_if(array1d(x), array1d(rows), b) endif
  endif;

% The native table picks the row that x equals, or else an extra row of a value that no other holds.
predicate hallset_table_if(array[int] of var int: x, array[int] of int: cells, var bool: b) =
  let {
    int: width = length(x);
    int: none = min(cells) - 1;
    array[int] of set of int: values = [{cells[r * width + c] | r in 0..length(cells) div width - 1} | c in 1..width];
    array[int] of var int: picked = [let { var values[c] union {none}: cell } in cell | c in 1..width];
  } in hallset_table(picked, cells ++ [none | c in 1..width])
    /\ (b <-> picked[1] != none)
    /\ forall (c in 1..width) (
      (b -> x[c] in values[c])
      /\ forall (v in values[c]) ((picked[c] = v -> x[c] = v) /\ (b /\ x[c] = v -> picked[c] = v))
    );
