% Like deopt, for use beside a test that x occurs: deopt itself stops the compiler at a constant <>.
function var int: hallset_value(var opt int: x) =
  if is_fixed(occurs(x)) /\ not fix(occurs(x)) then 0 else deopt(x) endif;
