% Makes the portable library's constraints native. Each portable definition takes a float `probe` and is called with
% an integer, so these overloads win wherever they are present, whatever the order of the include path.

include "hallset_conditions.mzn";

predicate hallset_overlapping_alldiff(array[int] of var int: x, array[int] of set of int: groups);
predicate hallset_overlapping_alldiff_imp(array[int] of var int: x, array[int] of set of int: groups, var bool: b);

test overlap_solver_is_native(int: probe) = true;

predicate overlap_native(array[int] of var int: x, array[int] of set of int: groups, int: probe) =
  let { array[int] of set of int: large = [group | group in groups where card(group) > 1] } in
  if length(large) = 0 then true else hallset_overlapping_alldiff(x, large) endif;

predicate overlap_native_if(array[int] of var int: x, array[int] of set of int: groups, var bool: holds, int: probe) =
  let { array[int] of set of int: large = [group | group in groups where card(group) > 1] } in
  if length(large) = 0 then true else hallset_overlapping_alldiff_imp(x, large, holds) endif;

test overlap_needs_both_ways(int: probe) = hallset_needs_both_ways();

predicate hallset_distance_cost(array[int] of var int: x, array[int] of int: first, array[int] of int: second,
  array[int] of int: weight, array[int] of int: penalty, var int: total);

function var int: distance_cost_total(array[int] of var int: x, array[int] of int: first, array[int] of int: second,
    array[int] of int: weight, array[int] of int: penalty, int: probe) :: promise_total =
  let {
    var 0..sum(weight) * max(penalty): total :: is_defined_var;
    constraint hallset_distance_cost(x, first, second, weight, penalty, total) :: defines_var(total);
  } in total;

predicate hallset_pair_cost(array[int] of var int: x, array[int] of int: first, array[int] of int: second,
  array[int] of int: weight, array[int] of int: cost, int: first_row, int: first_column, int: columns, var int: total);

function var int: pair_cost_total(array[int] of var int: x, array[int] of int: first, array[int] of int: second,
    array[int] of int: weight, array[int] of int: cost, set of int: rows, set of int: columns, int: probe)
    :: promise_total =
  let {
    var 0..sum(weight) * max(cost): total :: is_defined_var;
    constraint hallset_pair_cost(x, first, second, weight, cost, min(rows), min(columns), card(columns), total)
      :: defines_var(total);
  } in total;

predicate hallset_mixing_cost(array[int] of var int: bin, array[int] of int: kind, var int: total);

function var int: mixing_cost_total(array[int] of var int: bin, array[int] of int: kind, int: probe) :: promise_total =
  let {
    var 0..length(bin) - 1: total :: is_defined_var;
    constraint hallset_mixing_cost(bin, kind, total) :: defines_var(total);
  } in total;
