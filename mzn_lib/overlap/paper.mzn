% The paper's decomposition (3)-(12) of two overlapping all-different constraints.
% The paper's values run from 1 to d; here they run from `first` to `last`.

% (3): b[i,l] <-> X[i] <= l
function var bool: overlap_b(var int: x, int: l) = x <= l;

% (4): a[i,l,u] <-> not b[i,l-1] /\ b[i,u]
function var bool: overlap_a(var int: x, int: l, int: u) =
  if u < lb(x) \/ l > ub(x) then false else not overlap_b(x, l - 1) /\ overlap_b(x, u) endif;

% How many of x lie in l..u. It is a variable of its own, or MiniZinc would substitute the sum and cancel (8), (11)
% and (12) away. Pairs that have a core or a petal in common share its counts.
function var int: overlap_count(array[int] of var int: x, int: l, int: u) :: promise_total =
  let {
    var 0..length(x): count :: is_defined_var;
    constraint count = sum(y in x)(bool2int(overlap_a(y, l, u)));
  } in count;

predicate overlap_paper(array[int] of var int: x, set of int: s, set of int: t) =
  let {
    array[int] of var int: core = [x[i] | i in s intersect t];
    array[int] of var int: s_petal = [x[i] | i in s diff t];
    array[int] of var int: t_petal = [x[i] | i in t diff s];
    int: n = card(s union t);
    int: first = overlap_lowest(x, s union t);
    int: last = overlap_highest(x, s union t);
    % The counts that start at `first` are needed for every u, also past the window u - l < n.
    array[int] of var int: prefix_st = array1d(first..last, [overlap_count(core, first, u) | u in first..last]);
    array[int] of var int: prefix_s = array1d(first..last, [overlap_count(s_petal, first, u) | u in first..last]);
    array[int] of var int: prefix_t = array1d(first..last, [overlap_count(t_petal, first, u) | u in first..last]);
  } in
  forall(l in first..last, u in l..min(last, l + n - 1))(
    let {
      var int: c_st = if l = first then prefix_st[u] else overlap_count(core, l, u) endif;  % (5)
      var int: c_s = if l = first then prefix_s[u] else overlap_count(s_petal, l, u) endif;  % (6)
      var int: c_t = if l = first then prefix_t[u] else overlap_count(t_petal, l, u) endif;  % (7)
    } in
    c_st + c_s <= u - l + 1 /\  % (9)
    c_st + c_t <= u - l + 1 /\  % (10)
    if l = first then true
    else
      prefix_st[u] = prefix_st[l - 1] + c_st /\  % (8)
      prefix_t[u] = prefix_t[l - 1] + c_t /\  % (11)
      prefix_s[u] = prefix_s[l - 1] + c_s  % (12)
    endif);
