% What `hallset explain` adds to a model. FlatZinc has no strings, so names travel as traces during flattening.

% These three only keep their variables in the FlatZinc, and are taken out before it is solved.
predicate hallset_guard(var bool: guard);
predicate hallset_integers(int: declaration, array[int] of var int: x);
predicate hallset_booleans(int: declaration, array[int] of var bool: x);

% Being total, it is flattened at the root even under a `where` on variables.
function var int: hallset_part(var bool: guard, int: statement, array[int] of string: texts) :: promise_total =
  let { constraint hallset_guard(guard) } in
  trace_to_section("hallset_part", showJSON([show(statement), show(guard)] ++ texts), 0);

% The FlatZinc name of a loop variable that is a decision. MiniZinc 2.6 needs the general forms to come last.
function string: hallset_flat_name(var int: x) = show(x);
function string: hallset_flat_name(var bool: x) = show(x);
function string: hallset_flat_name(any $T: x) = "";
function string: hallset_flat_name(array[$I] of any $T: x) = "";

predicate hallset_declared(int: declaration, array[$I] of var $$E: x) =
  hallset_integers(declaration, array1d(x)) /\
  if max(enum_of(x)) = infinity then true else
    trace_to_section("hallset_values", showJSON([show(declaration)] ++ [show(value) | value in enum_of(x)]))
  endif;
predicate hallset_declared(int: declaration, array[$I] of var bool: x) = hallset_booleans(declaration, array1d(x));
predicate hallset_declared(int: declaration, array[$I] of var float: x) = true;

test hallset_indices(int: declaration, array[int] of string: indices) =
  trace_to_section("hallset_indices", showJSON([show(declaration)] ++ indices));
