% Random numbers by plain arithmetic, so that a seed names one instance in every MiniZinc.
int: seed;
function int: stir(int: v) = let { int: r = v mod 2147483647 } in ((r * r mod 2147483647) * 48271 + r * 16807 + 12345) mod 2147483647;
function int: draw(int: key, int: count) = stir(stir(stir(stir(seed) + key))) mod count;
