"""Floats in FlatZinc: the numbers that literals stand for, the limits of scaling, and `--check` on floats."""

import json
from fractions import Fraction

import pytest

from translator.checking import first_violation
from translator.errors import FlatZincError
from translator.options import Options
from translator.presolve.scaling.numbers import ALL_DIGITS, Numbers
from translator.reading import parse_model
from translator.search import solutions

from .commands import solve
from .drafts import problem_of

XY = """var 0..3: x :: output_var; var 0..3: y :: output_var; var 0.0..3.0: fx; var 0.0..3.0: fy; {}
        constraint int2float(x, fx); constraint int2float(y, fy); {}; solve {};"""
ROOTS = [1.414213562373095, 1.732050807568877]  # of 2 and 3
PAIRS = [(x, y) for x in range(4) for y in range(4)]


def read(constraints, variables="", goal="satisfy"):
    return parse_model(XY.format(variables, f"constraint {constraints}", goal).encode(), lambda: None)


def pairs(model):
    options = Options()
    options.enumerating = True
    return [
        tuple(found.shown) for found in solutions(problem_of(model, options), model, model.variables[:2], check=True)
    ]


@pytest.mark.parametrize(
    ("literal", "meant"),
    [
        (0.1, "1/10"),
        (0.333333, "333333/1000000"),
        (0.9999999999999, "0.9999999999999"),
        (123456789012345.0, "123456789012345"),
        (1e-30, "1e-30"),
        (1e30, "1e30"),
        (0.1 + 0.2, "3/10"),
        (100.1 - 100, "1/10"),
        (0.3333333333333333, "1/3"),
        (-0.1428571428571428, "-1/7"),
        (5.551115123125783e-17, "0"),
        (1.414213562373095, "1.414213562373095"),
    ],
)
def test_what_a_literal_stands_for(literal, meant):
    assert Numbers(ALL_DIGITS, True).weight(literal) == Fraction(meant)


@pytest.mark.parametrize(
    ("constraints", "variables", "holds"),
    [
        ("float_lin_eq([0.1, 0.2], [fx, fy], 0.3)", "", lambda x, y: x + 2 * y == 3),
        ("float_lin_lt([1e-30, 1e30], [fx, fy], 1e30)", "", lambda x, y: y == 0),
        ("float_lin_ne([1e-30, 1e30], [fx, fy], 1e30)", "", lambda x, y: (x, y) != (0, 1)),
        ("float_lin_le([1e-300], [fx], 1e300)", "", lambda x, y: True),
        ("float_lin_eq([1e-300], [fx], 1e300)", "", lambda x, y: False),
        ("float_le(fx, 0.9999999999999)", "", lambda x, y: x == 0),
        ("float_le(fx, 2.999999999999999)", "", lambda x, y: True),
        (f"float_lin_le({ROOTS}, [fx, fy], 3.146264369941971)", "", lambda x, y: x + y <= 2 and y < 2),
        ("int2float(x, 2.0)", "", lambda x, y: x == 2),
        ("float_plus(fx, fy, 2.5)", "", lambda x, y: False),
        ("float_lt_imp(fx, fy, true)", "", lambda x, y: x < y),
        ("float_eq_reif(fx, fy, false)", "", lambda x, y: x != y),
        ("float_max(fx, 1.5, fy)", "", lambda x, y: x == y >= 2),
        ("float_times(fx, fy, 6.0)", "", lambda x, y: x * y == 6),
        ("float_div(fx, 0.4, f)", "var 2.5..5.0: f;", lambda x, y: x in (1, 2)),
        ("float_pow(fx, 2.0, f)", "var 0.5..infinity: f;", lambda x, y: x > 0),
        ("float_lin_eq([2.0, -1.0], [f, fx], 0.0)", "var {0.5, 1.5}: f;", lambda x, y: x in (1, 3)),
        ("float_lin_le([1.0, 1.0], [fx, f], 1.75)", "var {0.5, 1.5}: f;", lambda x, y: x <= 1),
        ("float_le(fx, f)", "var float: f = 1.5;", lambda x, y: x <= 1),
        ("int2float(z, f); constraint float_plus(fx, fx, f)", "var int: z; var 1.0..4.5: f;", lambda x, y: 0 < x < 3),
    ],
)
def test_solutions_are_exact(constraints, variables, holds):
    assert sorted(pairs(read(constraints, variables))) == [pair for pair in PAIRS if holds(*pair)]


@pytest.mark.parametrize(
    ("constraints", "cause"),
    [
        ("float_le(fx, f)", "f is a float decision"),
        ("float_lin_eq([1.0, -1.0], [f, f], 0.0)", "f is a float decision"),
        ("float_div(fx, fy, f)", "float_div cannot be applied to fx and fy and f"),
        ("int_le(f, 1)", "argument 1 of int_le must be an integer"),
        ("float_lin_eq([1e-20, 1e20, -1.0], [fx, fy, f], 0.0)", "f has too many values for 64-bit integers"),
        ("float_le(x, 1.0)", "argument 1 of float_le must be a float"),
        ("float_le(f, 1e999)", "argument 2 of float_le must be a float"),
        ("int2float(fx, f)", "argument 1 of int2float must be an integer"),
        ("float_le(f)", "takes 2 arguments"),
        ("float_lin_le([1.0], [f, fx], 1.0)", "1 weights are given for 2"),
    ],
)
def test_what_cannot_be_scaled_is_refused(constraints, cause):
    with pytest.raises(FlatZincError, match=cause) as fault:
        pairs(read(constraints, "var float: f;"))
    assert fault.value.line == 2


def test_check_judges_floats_as_read():
    model = read("float_lin_lt([0.1, 0.2], [fx, fy], 0.3)")
    halves = {2: (1, 2), 3: (1, 2)}
    assert first_violation(model, [2, 0, 4, 0], halves) is None
    assert first_violation(model, [1, 1, 2, 2], halves) == (2, "float_lin_lt is false")
    assert first_violation(model, [1, 0, 1, 0], halves) == (2, "int2float is false")
    assert first_violation(model, [1, 0, 7, 0], halves) == (1, "float_dom is false")


def test_fractions_without_a_common_denominator_are_rounded_with_a_warning(write):
    sizes = range(2, 60)
    lines = [f"var 0..1: x{n}; var 0.0..1.0: f{n}; constraint int2float(x{n}, f{n});" for n in sizes]
    weights, terms = ", ".join(f"{1 / n:.16g}" for n in sizes), ", ".join(f"f{n}" for n in sizes)
    lines.append(f"var 0.0..{sum(1 / n for n in sizes):.16g}: total;")
    lines.append(f"constraint float_lin_eq([{weights}, -1.0], [{terms}, total], 0.0); solve maximize total;")
    printed = solve(write("\n".join(lines)), "-s", "--check")
    assert float(printed.statistics["objective"]) == pytest.approx(sum(1 / n for n in sizes), rel=1e-10)
    assert printed.end == "==========" and "rounded to 12 digits" in printed.messages[0]


@pytest.mark.parametrize("processes", ["1", "2"])
def test_json_and_the_portfolio_print_the_users_values(write, processes):
    variables = {"x": {"type": "int", "domain": [[0, 9]]}, "fx": {"type": "float"}}
    variables["cost"] = {"type": "float", "domain": [[-1e-9, 4.5e-9]]}
    calls = [("int2float", ["x", "fx"]), ("float_lin_eq", [[1e-9, -1.0], ["fx", "cost"], 2.5e-10])]
    document = {"variables": variables, "constraints": [{"id": name, "args": args} for name, args in calls]}
    document |= {"output": ["cost", "fx"], "solve": {"method": "maximize", "objective": "cost"}}
    printed = solve(write(json.dumps(document)), "-s", "--check", "-p", processes)
    assert printed.solutions == ["cost = 3.75e-09;\nfx = 4.0;\n"]
    assert printed.statistics["objective"] == printed.statistics["objectiveBound"] == "3.75e-09"
