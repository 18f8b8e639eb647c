% The standard file refuses to reify a native `regular`. State 0 is the dead end, which a foreign symbol also reaches.
predicate fzn_regular_reif(
  array[int] of var int: x, int: states, int: symbols, array[int, int] of int: next, int: start, set of int: accepting,
  var bool: b
) =
  let {
    array[int] of var int: word = array1d(x);
    array[int] of int: moves = array1d(next);
    array[0..states, 0..symbols] of int: total = array2d(0..states, 0..symbols,
      [if q = 0 \/ s = 0 then 0 else moves[(q - 1) * symbols + s] endif | q in 0..states, s in 0..symbols]);
    array[0..length(word)] of var 0..states: state;
  } in state[0] = start
    /\ forall (i in index_set(word)) (
      let { var 0..symbols: symbol = if word[i] in 1..symbols then word[i] else 0 endif } in
      state[i] = total[state[i - 1], symbol]
    )
    /\ (b <-> state[length(word)] in accepting);
