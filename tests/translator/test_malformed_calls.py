"""A call with the wrong arguments is refused with its line, and never crashes the lowering or the checker."""

import pytest

from translator.checking import first_violation
from translator.errors import FlatZincError
from translator.model.variables import IntSet

from ..sweeps import Sweep
from .calls import ARGUMENTS, random_call
from .drafts import Run, spell
from .test_constraints import FreshSource
from .test_random_models import random_annotations
from .test_reading import mutated

DECLARATIONS = "var 1..3: v0; var bool: v1;\n"


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("int_le(v0)", "int_le takes 2 arguments"),
        ("int_le(v0, v1)", "argument 2 of int_le"),
        ("int_le(v0, 1.5)", "argument 2 of int_le"),
        ("bool_clause([v1], v1)", "argument 2 of bool_clause"),
        ("int_lin_le([v0], [v0], 1)", "argument 1 of int_lin_le"),
        ("int_lin_le([1, 2], [v0], 1)", ""),
        ("hallset_overlapping_alldiff([v0], [1..2])", ""),
        ("hallset_table([v0, v0], [1, 2, 3])", ""),
        ("set_union({1}, {2}, 1..2)", "unknown constraint set_union"),
    ],
)
def test_a_bad_call_is_refused_even_after_a_contradiction(call, words):
    for contradiction in ("", "constraint int_lt(v0, v0);"):
        with pytest.raises(FlatZincError) as fault:
            Run(f"{DECLARATIONS}{contradiction} constraint {call};\nsolve satisfy;")
        assert fault.value.line == 2
        assert words in fault.value.cause


def checked_outcome(text):
    try:
        run = Run(text)
    except FlatZincError as fault:
        assert fault.line > 0, text
        return "refused"
    if not run.problem.next_solution():
        return "unsatisfiable"
    assert first_violation(run.model, run.problem.values()) is None, text
    return "solved"


def damaged(rng, source, value):
    if isinstance(value, list) and rng.random() < 0.8:
        at = rng.randint(0, len(value))
        if value[at:] and rng.random() < 0.6:
            return [*value[:at], damaged(rng, source, value[at]), *value[at + 1 :]]
        return value[:at] + value[at + 1 :] if rng.random() < 0.5 else value + value[:1]
    odd = [0, -1, 7, 10**6, 2**63 - 1, -(2**63), True, 0.5, [], IntSet([-5, 2**63 - 1]), source.int(), source.bool()]
    return rng.choice(odd)


@pytest.mark.parametrize("name", [name for name in ARGUMENTS if not name.endswith(("_reif", "_imp"))])
def test_damaged_calls_are_refused_or_solved(name):
    for rng in (sweep := Sweep(f"damaged {name}", 150 if name.startswith("hallset_") else 20, refused=1, solved=1)):
        source = FreshSource(rng)
        call = random_call(name, source)
        args = damaged(rng, source, call.args)
        args = args if isinstance(args, list) else [args]
        text = source.draft.text(f"constraint {name}({','.join(map(spell, args))});\nsolve satisfy;")
        sweep.met[checked_outcome(text)] += 1


def test_damaged_annotations_are_refused_or_harmless():
    for rng in (sweep := Sweep("damaged annotations", 500, refused=50, solved=50)):
        source = FreshSource(rng)
        source.draft.constraints += [random_call(name, source) for name in ("int_lin_ne", "bool_clause")]
        annotations = random_annotations(rng, source.draft)
        if rng.random() < 0.5:
            annotations = mutated(rng, annotations)
        else:
            parts = annotations.split(",")
            parts.insert(rng.randint(0, len(parts)), rng.choice(["-1", "1e300", "9223372036854775807", "[]", "{1}"]))
            annotations = ",".join(parts)
        sweep.met[checked_outcome(source.draft.text(f"solve{annotations} satisfy;"))] += 1
