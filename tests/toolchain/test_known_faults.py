"""One model for each kind of input that has broken a solver, from the text to the printed answer."""

from itertools import product

import pytest

from hallset.toolchain.job import Job
from hallset.toolchain.runner import run

FAR = 3 * 10**9 // 2
SPOTS = [-9, -2, 4]
# The model, whose output is the array x, and every x that solves it.
SOLUTIONS = {
    "all-different on few values far apart": (
        f"array[1..3] of var {{-{FAR}, 0, {FAR}}}: x; constraint all_different(x) /\\ x[1] != 0;",
        [x for x in product([-FAR, 0, FAR], repeat=3) if len(set(x)) == 3 and x[0]],
    ),
    "all-different on two equal constants": (
        "array[1..2] of var 1..5: x; constraint all_different([3, x[1], 3, x[2]]);",
        [],
    ),
    "all-different on variables that the compiler merges": (
        "array[1..4] of var 0..7: x; constraint all_different(x); constraint x[2] = x[4];",
        [],
    ),
    "a maximum that could creep over a wide range": (
        "array[1..3] of var 1..2000000000: x; constraint forall(v in x)(v < max(x));",
        [],
    ),
    "a membership that is settled late": (
        "array[1..1] of var 0..5: x; var bool: p; constraint p <-> x[1] in {0, 2, 5};"
        "constraint p \\/ x[1] = 4; constraint not p;",
        [(4,)],
    ),
    "optional values in the output": ("array[1..2] of var opt 5..6: x;", list(product([None, 5, 6], repeat=2))),
    "rare search rules, and a variable that none covers": (
        "array[1..4] of var {-9, -2, 4}: x; constraint x[1] < x[2] /\\ x[3] != x[4];"
        "solve :: seq_search([int_search([], smallest, indomain_max),"
        "  int_search([x[2], 0, x[2]], occurrence, indomain_middle),"
        "  seq_search([int_search([x[1]], max_regret, outdomain_min), int_search([x[3]], largest, indomain_interval)])"
        "]) satisfy;",
        [x for x in product(SPOTS, repeat=4) if x[0] < x[1] and x[2] != x[3]],
    ),
    "sets in the order of their sorted members": (
        "var set of 1..3: s; array[1..3] of var 0..1: x; constraint s < {2, 3};"
        "constraint forall(k in 1..3)(x[k] = (k in s));",
        [x for x in product([0, 1], repeat=3) if [k for k in (1, 2, 3) if x[k - 1]] < [2, 3]],
    ),
    "a reified table on an array from zero": (
        "array[0..1] of var 0..2: x; constraint x[0] + x[1] = 4 \\/ table(x, array2d(1..2, 0..1, [0, 1, 2, 0]));",
        [(2, 2), (0, 1), (2, 0)],
    ),
    "a short reified table on wide domains": (
        "array[1..2] of var 0..2000: x; constraint sum(x) = 0 \\/ table(x, [| 7, 1999 | 500, 3 |]);",
        [(0, 0), (7, 1999), (500, 3)],
    ),
}
# The model, with an objective named cost, and its optimum.
OPTIMA = {
    "all-different with no upper bound": (
        "array[1..15] of var int: x; var int: cost; constraint all_different(x) :: bounds;"
        "constraint forall(v in x)(v >= 3 /\\ v <= cost); solve minimize cost;",
        3 + 14,
    ),
    "one machine with no horizon": (
        "array[1..13] of var int: x; var int: cost; constraint disjunctive(x, [k | k in 1..13]);"
        "constraint forall(k in 1..13)(x[k] >= 0 /\\ x[k] + k <= cost); solve minimize cost;",
        sum(range(14)),
    ),
    "tasks of any length over a long horizon": (
        "array[1..6] of var 0..500000: x; array[1..6] of var 0..500000: d; var int: cost = sum(d);"
        "constraint cumulative(x, d, [1 | k in 1..6], 3) /\\ forall(k in 1..6)(x[k] + d[k] <= 500000);"
        "solve maximize cost;",
        3 * 500000,
    ),
    "a product that a float would round": (
        "array[1..3] of var 400000..400003: x; var int: cost = x[1] * x[2] * x[3]; solve maximize cost;",
        400003**3,
    ),
    "fractional weights in the goal": (
        "var 0..5: a; var 0..5: b; constraint 3 * a + 2 * b <= 13; solve maximize 1.25 * a + 0.75 * b;",
        max(1.25 * a + 0.75 * b for a, b in product(range(6), repeat=2) if 3 * a + 2 * b <= 13),
    ),
    "one hole in a wide domain": ("var -40..1000000: cost; constraint cost != 12; solve maximize cost;", 1000000),
    "many look-ups in one long array": (
        "array[1..15000] of int: key = [(k * 4999) mod 9001 | k in 1..15000]; array[1..25] of var 1..15000: x;"
        "var 5..5: cost; constraint forall(k in 2..25)(key[x[k - 1]] > key[x[k]]); solve minimize cost;",
        5,
    ),
}


def quotient(dividend, divisor):
    return int(dividend / divisor)


def power(base, exponent):
    return base**exponent if exponent >= 0 else quotient(1, base**-exponent) if base else None


# What follows the declarations of a, b and c over -3..3, and the meaning.
FLATZINC = {
    "a quotient with both signs and zero": ("constraint int_div(a, b, c);", lambda a, b, c: b and c == quotient(a, b)),
    "a remainder with both signs and zero": (
        "constraint int_mod(a, b, c);",
        lambda a, b, c: b and c == a - b * quotient(a, b),
    ),
    "a remainder that is its own divisor": ("constraint int_mod(a, b, b);", lambda a, b, c: False),
    "negative exponents": ("constraint int_pow(a, b, c);", lambda a, b, c: c == power(a, b)),
    "sums with idle, cancelling, constant or no terms": (
        "constraint int_lin_eq([3, 0, 1, 2], [a, b, c, 2], 5); constraint int_lin_ne([4, -4], [b, b], 3);"
        "constraint int_lin_le([0], [c], 0); constraint int_lin_eq([], [], 0); constraint array_bool_or([], false);",
        lambda a, b, c: 3 * a + c == 1,
    ),
    "auxiliaries that stay free": (
        "var bool: p :: var_is_introduced; var bool: q :: var_is_introduced; var bool: r :: var_is_introduced;"
        "constraint int_lt_reif(a, b, p); constraint bool_clause([p], [q]); constraint bool_clause([q, r], []);",
        lambda a, b, c: True,
    ),
}
DECLARATIONS = "".join(f"var -3..3: {name} :: output_var;\n" for name in "abc")


def solved(write, text, **settings):
    called = [name for name in ("all_different", "cumulative", "disjunctive", "table") if f"{name}(" in text]
    model = write("model.mzn", "".join(f'include "{name}.mzn"; ' for name in called) + text)
    return run(Job(model, solver_flags=("--check",), minizinc_flags=("--non-unique",), seconds=100, **settings))


@pytest.mark.parametrize("kind", SOLUTIONS)
def test_each_solution_comes_once(kind, every_minizinc, write):
    text, expected = SOLUTIONS[kind]
    outcome = solved(write, text, all_solutions=True)
    assert outcome.status == ("all solutions" if expected else "unsatisfiable")
    assert sorted((tuple(found.values["x"]) for found in outcome.solutions), key=str) == sorted(expected, key=str)


@pytest.mark.parametrize("kind", OPTIMA)
def test_the_optimum_is_proved(kind, every_minizinc, write):
    text, optimum = OPTIMA[kind]
    outcome = solved(write, text)
    assert (outcome.status, outcome.solutions[-1].objective) == ("optimal", optimum)


@pytest.mark.parametrize("kind", FLATZINC)
def test_flatzinc_prints_each_solution_once(kind, hallset_command, write):
    text, meaning = FLATZINC[kind]
    code, output, _ = hallset_command("solve", "-a", write("model.fzn", f"{DECLARATIONS}{text} solve satisfy;"))
    *solutions, end = output.split("----------\n")
    expected = ["a = {};\nb = {};\nc = {};\n".format(*row) for row in product(range(-3, 4), repeat=3) if meaning(*row)]
    assert (code, sorted(solutions)) == (0, sorted(expected))
    assert end == ("==========\n" if expected else "=====UNSATISFIABLE=====\n")


def test_another_solvers_constraint_is_refused_though_it_is_declared(hallset_command, write):
    text = f"predicate foreign_even(var int: x);\n{DECLARATIONS}constraint foreign_even(a); solve satisfy;"
    code, output, messages = hallset_command("solve", write("model.fzn", text))
    assert (code, output) == (2, "") and "foreign_even" in messages
