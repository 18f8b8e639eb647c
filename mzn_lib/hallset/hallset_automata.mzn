% Runs of automata and decision diagrams on any word, accepted or not. Their variables are functions of the word.

% The number of each symbol in the alphabet, from 1, or 0 for a foreign one.
function array[int] of var int: hallset_letters(array[int] of var int: x, set of int: alphabet) :: promise_total =
  [if symbol in alphabet then symbol - min(alphabet) + 1 else 0 endif | symbol in x];

% A table by state and letter, with a row and a column of zeros added for state 0 and letter 0.
function array[int, int] of int: hallset_padded(array[int, int] of int: entries) =
  let {
    int: states = card(index_set_1of2(entries));
    int: letters = card(index_set_2of2(entries));
    array[int] of int: flat = array1d(entries);
  } in array2d(0..states, 0..letters,
    [if q = 0 \/ s = 0 then 0 else flat[(q - 1) * letters + s] endif | q in 0..states, s in 0..letters]);

% The state after each number of letters. State 0 is the dead end.
function array[int] of var int: hallset_run(array[int] of var int: word, array[int, int] of int: next, int: start)
    :: promise_total =
  let {
    array[int, int] of int: moves = hallset_padded(next);
    array[0..length(word)] of var index_set_1of2(moves): state;
    constraint state[0] = start /\ forall (i in index_set(word)) (state[i] = moves[state[i - 1], word[i]]);
  } in state;

predicate hallset_nfa_accepts(
  array[int] of var int: word, array[int, int] of set of int: next, int: start, set of int: accepting, var bool: b
) =
  let {
    set of int: states = index_set_1of2(next);
    set of int: alphabet = index_set_2of2(next);
    array[0..length(word), states] of var bool: possible;
  } in forall (q in states) (possible[0, q] = (q = start))
    /\ forall (i in index_set(word), q in states) (
      possible[i, q] <->
        exists (p in states) (possible[i - 1, p] /\ word[i] in {s | s in alphabet where q in next[p, s]})
    )
    /\ (b <-> exists (q in accepting) (possible[length(word), q]));

% Which edges of a diagram lie on a path from its root, node 1, that spells a prefix of x.
function array[int] of var bool: hallset_edges_taken(
  array[int] of var int: x, array[int] of int: level, array[int] of int: from, array[int] of set of int: label,
  array[int] of int: to
) :: promise_total =
  let {
    array[int] of var int: word = array1d(x);
    array[index_set(from)] of var bool: taken;
    array[int] of var bool: reached =
      [v = 1 \/ exists (e in index_set(to) where to[e] = v) (taken[e]) | v in index_set(level)];
    constraint forall (e in index_set(from)) (taken[e] <-> reached[from[e]] /\ word[level[from[e]]] in label[e]);
  } in taken;
