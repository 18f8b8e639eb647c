% Seeded data for the models in this folder, each of which leans on one global constraint.
include "globals.mzn";

int: seed;

function int: scramble(int: n) = (n * n + 12345 * n + 6789) mod 1000003;

% A number in `values` that depends only on the seed and on the two keys.
function int: draw(set of int: values, int: i, int: j) =
  min(values) + scramble(scramble(scramble(seed * 7919 + 17) + i) + j) mod card(values);

% Between two points drawn in a square.
function int: apart(int: i, int: j) =
  round(sqrt(sum(axis in 1..2)(pow(draw(0..500, i, -axis) - draw(0..500, j, -axis), 2))));
