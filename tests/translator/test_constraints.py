"""Every accepted constraint, alone on small domains, against its plain meaning."""

from math import prod
from pathlib import Path

import pytest

from translator.checking.meanings import DIRECTIVES, MEANINGS
from translator.errors import FlatZincError
from translator.model.table import FORMS

from ..sweeps import Sweep
from .calls import ARGUMENTS, EXTREME, LARGE, Source, random_call
from .drafts import Draft, Run

MOST_ASSIGNMENTS = 1500
INTEGER_NAMES = [name for name in FORMS if "float" not in name and name not in DIRECTIVES]
WITH_INTEGERS = [name for name in ARGUMENTS if any(word in name for word in ("int", "lin", "set_", "element"))]


class FreshSource(Source):
    """Gives new variables and now and then a constant or, if `aliases`, a variable that it gave before."""

    def __init__(self, rng, far=(), aliases=True, holes=True):
        super().__init__(rng, far)
        self.draft = Draft()
        self.aliases = aliases and rng.choice([0, 0, 0.3])
        self.holes = holes

    def int(self, near=None):
        return self._term(self.some_values(near, self.holes), is_bool=False)

    def bool(self):
        return self._term([False, True], is_bool=True)

    def _term(self, values, is_bool):
        earlier = [variable for variable in self.draft.variables if variable.is_bool == is_bool]
        if earlier and self.rng.random() < self.aliases:
            return self.rng.choice(earlier)
        if self.rng.random() < 0.15:
            return self.rng.choice(values)
        return self.draft.variable(list(map(int, values)), is_bool)


def lone_call(name, rng, **kind):
    while True:
        source = FreshSource(rng, **kind)
        source.draft.constraints.append(random_call(name, source))
        if prod(map(len, source.draft.values)) <= MOST_ASSIGNMENTS:
            return source.draft


def random_search(rng, draft):
    order = rng.sample(draft.variables, len(draft.variables))
    rules = ["indomain_min", "indomain_max", "indomain_split", "indomain_median", "outdomain_random"]
    parts = [
        f"{'bool' if v.is_bool else 'int'}_search([{v.name}],input_order,{rng.choice(rules)},complete)" for v in order
    ]
    return f"solve :: seq_search([{','.join(parts)}]) satisfy;"


def assert_exact(draft, text, learning):
    """Gives how many assignments were solutions, and how many were not."""
    expected = draft.brute_force()
    run = Run(text, enumerating=True, learning=learning)
    assert sorted(run.rows(len(expected) + 1)) == expected, f"learning={learning}\n{text}"
    assert run.problem.is_exhaustive(), text
    return {"solutions": len(expected), "others": prod(map(len, draft.values)) - len(expected)}


def test_the_engine_the_evaluators_and_this_harness_know_the_same_constraints():
    assert sorted(INTEGER_NAMES) == sorted(MEANINGS) == sorted(ARGUMENTS)


@pytest.mark.parametrize("name", ARGUMENTS)
def test_solutions_are_those_of_the_meaning(name):
    for rng in (sweep := Sweep(name, 60, solutions=10, others=10)):
        draft = lone_call(name, rng)
        sweep.met.update(assert_exact(draft, draft.text(random_search(rng, draft)), learning=rng.random() < 0.7))


@pytest.mark.parametrize("name", WITH_INTEGERS)
def test_large_sparse_values_are_exact(name):
    for rng in (sweep := Sweep(name, 20, solutions=4, others=4)):
        draft = lone_call(name, rng, far=LARGE)
        sweep.met.update(assert_exact(draft, draft.text(random_search(rng, draft)), learning=rng.random() < 0.7))


@pytest.mark.parametrize("name", WITH_INTEGERS)
def test_the_ends_of_64_bits_give_no_wrong_answer(name):
    for rng in (sweep := Sweep(name, 15, solutions=1)):
        draft = lone_call(name, rng, far=EXTREME)
        text, expected = draft.text(random_search(rng, draft)), draft.brute_force()
        try:
            run = Run(text, enumerating=True)
        except FlatZincError as refusal:
            assert "outside the supported range" in refusal.cause, text
            continue
        found = sorted(run.rows(len(expected) + 1))
        assert found == (expected if run.problem.is_exhaustive() else sorted(set(found) & set(expected))), text
        sweep.met["solutions"] += len(found)


def test_the_manual_names_every_constraint():
    manual = (Path(__file__).parents[2] / "docs" / "flatzinc.md").read_text()
    plain = {name.removesuffix("_reif").removesuffix("_imp") for name in INTEGER_NAMES}
    assert [name for name in plain if f"`{name}`" not in manual] == []
