include "arg_max.mzn";

% The standard functions demand that the value occurs, under any connective. MiniZinc 2.6 never reads this file.
function $$E: arg_val(array[$$E] of $T: xs, $T: value) = [i | i in index_set(xs) where xs[i] = value][1];

function var $$E: arg_val(array[$$E] of any $T: xs, any $T: value) =
  let {
    array[int] of var bool: matches = [v = value | v in xs];
    constraint exists(matches);
  } in arg_max(arrayXd(xs, matches));

function opt $$E: arg_val_weak(array[$$E] of $T: xs, $T: value) =
  if exists (v in xs) (v = value) then arg_val(xs, value) else <> endif;

function var opt $$E: arg_val_weak(array[$$E] of any $T: xs, any $T: value) =
  let { array[int] of var bool: matches = [v = value | v in xs] } in
  if length(xs) = 0 then <> elseif exists(matches) then arg_max(arrayXd(xs, matches)) else <> endif;
