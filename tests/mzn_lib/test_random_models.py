"""Random MiniZinc models against brute force. HALLSET_TEST_SCALE and HALLSET_TEST_SEED give more, and other ones."""

import pytest

from hallset.toolchain.job import Job
from hallset.toolchain.outcome import Status
from hallset.toolchain.runner import run

from ..sweeps import FIRST_SEED, scaled
from .batches import Case, compare, faults, report
from .random_models import random_case
from .sketches import as_integer

COLOURS = ["Red", "Green", "Blue"]


def cases(minizinc, count):
    return [random_case(seed, minizinc) for seed in range(FIRST_SEED, FIRST_SEED + scaled(count))]


def test_many_solvable_models_flattened_together(every_minizinc, tmp_path):
    found = faults([case for case, _ in cases(every_minizinc, 150) if case.expected], tmp_path)
    assert not found, report(found)


def printed(value):
    """A value in MiniZinc's JSON, as a case lists it."""
    if isinstance(value, dict) and "set" in value:
        runs = [member if isinstance(member, list) else [member, member] for member in value["set"]]
        return as_integer(frozenset(v for low, high in runs for v in range(low, high + 1)))
    return COLOURS.index(value["e"]) + 1 if isinstance(value, dict) else as_integer(value)


def fault_from_end_to_end(case, decisions, write):
    is_satisfaction = case.goal == "satisfy"
    text = f'include "globals.mzn"; {case.text} solve {case.goal} {"" if is_satisfaction else case.shown[0]};'
    outcome = run(Job(write("model.mzn", text.replace("@", "")), all_solutions=True, solver_flags=("--check",)))
    if outcome.status not in ((Status.ALL_SOLUTIONS, Status.OPTIMAL) if case.expected else (Status.UNSATISFIABLE,)):
        return f"the run ends as {outcome.status}"
    found = [
        (solution.objective or 0, *(printed(solution.values[decision.text[:-1]]) for decision in decisions))
        for solution in outcome.solutions
    ]
    return compare(found, case.expected, case.goal)


def test_a_few_models_from_end_to_end(every_minizinc, write):
    tried = cases(every_minizinc, 6 if every_minizinc.executable else 1)
    found = [(case, fault) for case, decisions in tried if (fault := fault_from_end_to_end(case, decisions, write))]
    assert not found, report(found)


@pytest.mark.parametrize(("goal", "expected", "fault"), [("satisfy", {1, 2, 7}, "missing"), ("maximize", {1}, "false")])
def test_a_wrong_answer_would_be_noticed(native_minizinc, tmp_path, goal, expected, fault):
    case = Case("var 1..2: x@;", ["x@"], {(value,) for value in expected}, goal)
    assert fault in faults([case], tmp_path)[0][1]


# What the standard library got wrong, each with the solutions for x.
MENDED = [
    ("var set of {1}: s@; constraint lex_greatereq([s@], [{0, 1}, s@, s@]) /\\ x@ = card(s@);", {1}),
    ("var bool: b@; constraint not b@; constraint b@ \\/ if x@ >= 1 then x@ != 2 else b@ endif;", {1, 3}),
    ("var set of {1}: s@; constraint not (max(s@) in {0, 1}) /\\ x@ = card(s@);", {0}),
    ("var set of {1}: s@; constraint not (min(s@) in {0, 1}) /\\ x@ = card(s@);", {0}),
    ("var set of 1..1: s@; constraint not at_least(1, [s@, {2}], {1}) /\\ x@ = card(s@);", {0}),
    ("var set of 1..2: s@; constraint [0, 1][1 + (s@ = {1})] = 0 /\\ x@ = sum(k in s@)(k);", {0, 2, 3}),
    ("var set of 1..2: s@; var bool: b@; constraint b@ <-> not (1 in s@); constraint x@ = b@ + card(s@);", {1, 2}),
    ("var opt {2}: o@; constraint value_precede(1, 0, [o@, o@]) /\\ x@ = occurs(o@);", {0, 1}),
    ("var set of 1..1: s@; var 1..3: i@; constraint (x@ in [s@, s@][i@]) xor x@ < 3;", {0, 1, 2}),
    ("var set of 1..2: s@; var bool: b@; constraint b@ <-> [s@, s@][x@] subset s@; constraint not b@;", {0, 3}),
    ("var set of 1..2: s@; constraint not ([s@, s@][x@] subset s@);", {0, 3}),
    ("array[1..3] of var 0..9: a@; constraint x@ = lb(nvalue(a@)) /\\ sum(a@) = 0;", {1}),
    ("var set of 1..2: s@; constraint set2bools(s@)[2] /\\ x@ = sum(setarray2bools([s@, {1}]));", {2, 3}),
]


def test_faults_of_the_standard_library_stay_mended(every_minizinc, tmp_path):
    found = faults([Case(f"var 0..3: x@; {text}", ["x@"], {(x,) for x in xs}) for text, xs in MENDED], tmp_path)
    assert not found, report(found)
