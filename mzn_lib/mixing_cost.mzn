% A cost for items of different kinds that share a bin, such as exams of different lengths in a room.
% Only mixing_cost is public.

include "nvalue_fn.mzn";

/** Item i is of \a kind[i] and lies in \a bin[i]. The sum, over the bins in use, of the number of kinds less one. */
function var int: mixing_cost(array[$$I] of var int: bin, array[$$I] of int: kind) :: promise_total =
  assert(length(bin) = length(kind), "mixing_cost: bin and kind must have the same length",
  assert(forall(b in bin)(has_bounds(b)), "mixing_cost: every bin must have bounds",
    if card({k | k in kind}) <= 1 then 0 else mixing_cost_total(array1d(bin), array1d(kind), 0) endif));

% Hallset's library adds a closer overload, with an integer probe (hallset/hallset_overloads.mzn).
function var int: mixing_cost_total(array[int] of var int: bin, array[int] of int: kind, float: probe) :: promise_total =
  let {
    var 0..length(bin) - 1: total =
      sum(k in {k | k in kind})(nvalue([bin[i] | i in index_set(bin) where kind[i] = k])) - nvalue(bin);
  } in total;
