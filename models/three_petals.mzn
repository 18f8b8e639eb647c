% The family behind Table 1 of Bessiere et al. (AAAI 2010): X with W, Y with W and Z with W are each all different,
% and some variables of X, Y and Z are ordered. The paper does not give its generator; this one is Hallset's.
% Run with -D 'n=4; d=15; o=10; seed=1; relations="chain"'.

include "stated_groups.mzn";

int: n;  % variables in each petal
int: d;  % values
int: o;  % variables in the core
int: seed;
string: relations;  % "chain" or "random"

array[1..n] of var 1..d: X;
array[1..n] of var 1..d: Y;
array[1..n] of var 1..d: Z;
array[1..o] of var 1..d: W;
array[int] of var int: everything = X ++ Y ++ Z ++ W;

% MiniZinc's own random numbers differ between builds. These are plain arithmetic, so a seed names one instance.
int: prime = 2147483647;
function int: scramble(int: v) =
  let { int: r = abs(v) mod prime } in ((r * r mod prime) * 48271 + r * 16807 + 12345) mod prime;
function array[int] of int: shuffled(int: count, int: stream) =
  let { int: start = scramble(scramble(scramble(seed)) + stream) } in
  sort_by([k | k in 1..count], [scramble(scramble(scramble(start + k))) | k in 1..count]);

set of int: core = 3 * n + 1..3 * n + o;
constraint groups_differ(everything, [(p * n + 1..p * n + n) union core | p in 0..2]);

constraint
  if relations = "chain" then  % no solution when d - o = n + 1
    forall(i in 1..n)(X[i] < Y[i] /\ Y[i] < Z[i])
  elseif relations = "random" then  % 3n different pairs across petals, each the way round that one total order has it
    let {
      array[int] of int: order = shuffled(3 * n, 1);
      array[int] of int: pairs = [(a - 1) * 3 * n + b - 1 | a, b in 1..3 * n
        where a < b /\ (order[a] - 1) div n != (order[b] - 1) div n];
      array[int] of int: drawn = shuffled(length(pairs), 2);
    } in
    forall(k in 1..3 * n)(
      everything[order[pairs[drawn[k]] div (3 * n) + 1]] < everything[order[pairs[drawn[k]] mod (3 * n) + 1]])
  else abort("relations must be \"chain\" or \"random\"")
  endif;

solve :: int_search([everything[i] | i in shuffled(3 * n + o, 3)], input_order, indomain_min) satisfy;
