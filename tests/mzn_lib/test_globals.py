"""Every global of MiniZinc's library, in every context and on odd index sets, against brute force."""

import operator
import random
from functools import cache
from itertools import cycle

import pytest

from hallset.toolchain.job import Job
from hallset.toolchain.runner import run

from ..sweeps import FIRST_SEED, scaled
from .batches import Case, faults, flatten, report
from .catalogue import GLOBALS, is_recent, known_to
from .sketches import Sketch, as_integer

CONTEXTS = {
    "{1} <-> {0}": operator.eq,
    "{0}": lambda holds, flag: holds,
    "not {0}": lambda holds, flag: not holds,
    "{1} -> {0}": operator.ge,
    "{0} -> {1}": operator.le,
    "[false, true][1 + bool2int({0})] -> {1}": operator.le,
    "{1} <-> not {0}": operator.ne,
}


@cache
def case_of(label, context, seed):
    """The global is true of some assignment and false of another, unless twenty tries give no such case."""
    rng = random.Random(f"{label} {context} {seed}")
    for _ in range(20):
        sketch = Sketch(rng, reuse=rng.choice((0, 0, 0.2)))
        call = GLOBALS[label].call(sketch)
        sketch.narrow(call, most_assignments=100)
        truths = [(assignment, call.value(assignment)) for assignment in sketch.assignments()]
        if len({holds for _, holds in truths}) == 2:
            break
    flags = (False, True) if "{1}" in context else (False,)
    return Case(
        f"{sketch.declarations()} var bool: flag@; constraint {context.format(call.text, 'flag@')};",
        [*(decision.as_integer() for decision in sketch.decisions), "flag@" if len(flags) == 2 else "0"],
        {
            (*map(as_integer, assignment.values()), flag)
            for assignment, holds in truths
            for flag in flags
            if CONTEXTS[context](holds, flag)
        },
    )


def contexts_for(label, minizinc):
    if not GLOBALS[label].is_reifiable:
        return ["{0}"]
    is_misread = label.startswith("strictly") and not is_recent(minizinc)  # as docs/flatzinc.md says
    return list(CONTEXTS)[:-1] if is_misread else list(CONTEXTS)


def test_every_global_agrees_with_brute_force(every_minizinc, tmp_path):
    """At a scale of 1, each global goes once through every context."""
    turns = range(scaled(len(CONTEXTS)))
    cases = [
        case_of(label, context, FIRST_SEED + turn)
        for label in known_to(every_minizinc)
        for turn, context in zip(turns, cycle(contexts_for(label, every_minizinc)), strict=False)
    ]
    found = faults(cases, tmp_path)
    assert not found, report(found)


@pytest.mark.sampled
@pytest.mark.parametrize("context", list(CONTEXTS)[2:])
def test_a_table_in_the_other_contexts(native_minizinc, tmp_path, context):
    cases = [
        case_of(f"table {kind}", context, FIRST_SEED + turn) for kind in ("int", "bool", "opt") for turn in range(4)
    ]
    found = faults(cases, tmp_path)
    assert not found, report(found)


def test_the_library_draws_no_warning_from_minizinc(every_minizinc, write):
    outcome = run(Job(write("model.mzn", 'include "globals.mzn"; var set of 1..2: s;')))
    assert outcome.solutions and [warning for warning in outcome.warnings if "not compiled" not in warning] == []


def test_the_size_of_a_definition_does_not_follow_that_of_the_domains(every_minizinc, tmp_path):
    calls = [
        "not table(x, array2d(1..2, 0..6, [k * 1000 | k in 1..14]))",
        "b <-> table(x, array2d(1..2, 0..6, [k * 999 | k in 1..14]))",
        "nvalue(x) <= 3",
        "b -> nvalue(2, x)",
        "value_precede_chain([7, 70000], x)",
        "mdd([x[0], x[1]], 2, [1, 2], 2, [1, 2], [{4, 5}, {6}], [2, 0])",
        "cumulative(starts, [2, 3, 4], [1, 1, 1], 2)",
        "b -> cumulative(starts, [2, 3, 4], [1, 2, 1], 2)",
    ]
    text = "array[0..6] of var 0..100000: x; array[1..3] of var opt 1..4000: starts; var bool: b;"
    model = flatten(text + "".join(f"constraint {call};" for call in calls), tmp_path)
    assert len(calls) < len(model.constraints) < 600


def test_a_global_under_a_condition_stays_native(every_minizinc, tmp_path):
    calls = {
        "all_different": "all_different(x)",
        "all_different_except_0": "alldifferent_except_0([v - 1 | v in x])",
        "overlapping_alldiff": "overlapping_alldiff(x, 1..3, 2..4)",
        "bin_packing_capa": "bin_packing_capa([3, 3, 4, 4], x, [2, 2, 3, 1])",
        "bin_packing_load": "bin_packing_load(y, x, [2, 2, 3, 1])",
        "circuit": "circuit(x)",
        "subcircuit": "subcircuit(x)",
        "cumulative": "cumulative(x, [2, 2, 1, 1], [1, 2, 1, 1], 3)",
        "disjunctive_strict": "disjunctive_strict(x, [1, 0, 2, 1])",
        "global_cardinality": "global_cardinality(x, [1, 2, 3, 4], y)",
        "regular": "regular(x, 2, 4, [| 1, 2, 0, 1 | 2, 2, 1, 0 |], 1, {2})",
        "table": "table(x, [| 1, 2, 3, 4 | 2, 2, 1, 1 |])",
        "connected": "connected([1, 2, 3], [2, 3, 4], [v > 1 | v in x], [y[e] > 1 | e in 1..3])",
        "lex_less": "lex_less(long, reverse(long))",
    }
    text = 'include "overlapping_alldiff.mzn"; array[1..60] of var 0..3: long;'
    text += "array[1..4] of var 1..4: x; array[1..4] of var 0..4: y; array[1..99] of var bool: b;"
    text += "".join(f"constraint b[{k}] -> {call};" for k, call in enumerate(calls.values(), 1))
    found = {call.name for call in flatten(text, tmp_path).constraints}
    assert {f"hallset_{name}_imp" for name in calls} - found == set()


def test_long_arrays_are_ordered_by_the_native_constraint(every_minizinc, tmp_path):
    text = "array[0..59] of var 0..3: x; array[1..60] of var bool: b;"
    text += "constraint lex_less(x, reverse(x)); constraint lex_lesseq(b, reverse(b));"
    orders = {c.name: len(c.args[0]) for c in flatten(text, tmp_path).constraints if "lex" in c.name}
    assert orders == {"hallset_lex_less": 60, "hallset_lex_lesseq": 60}
