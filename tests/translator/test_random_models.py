"""Whole solution sets and optima of random models, under every way of searching, against brute force."""

from math import log2

import pytest

from translator.checking import holds
from translator.model.flatzinc import Call
from translator.model.variables import IntSet

from ..sweeps import Sweep
from .calls import ARGUMENTS, LARGE, Source, random_call
from .drafts import Draft, Run, Unfinished, int_set, scope, spell

VARIABLE_RULES = (
    "input_order first_fail anti_first_fail smallest largest occurrence most_constrained max_regret dom_w_deg impact"
).split()
VALUE_RULES = (
    "indomain indomain_min indomain_max indomain_random indomain_median indomain_middle indomain_split "
    "indomain_reverse_split indomain_split_random indomain_interval outdomain_min outdomain_max outdomain_median "
    "outdomain_random"
).split()
RESTARTS = ["none", "constant(1)", "constant(5)", "linear(2)", "luby(1)", "geometric(1.5,2)", "geometric(1.0,1)"]
# Constraints that say little until most of their variables are fixed, which is what makes a search fail.
LOOSE = [
    "int_lin_ne",
    "int_lin_eq",
    "int_lin_le",
    "int_ne",
    "bool_clause",
    "array_bool_xor",
    "int_lin_eq_reif",
    "int_mod",
]
GLOBALS = [name for name in ARGUMENTS if name.startswith("hallset_")]


class GrowingModel(Source):
    """A model that keeps the list of all its solutions as it grows, so it can have far more variables than brute
    force over their product allows: a new variable multiplies the list, and a new constraint filters it."""

    def __init__(self, rng, size, far=()):
        super().__init__(rng, far)
        self.draft = Draft()
        self.rows = [()]
        self.used = set()
        self.names = rng.sample(list(ARGUMENTS), rng.choice([3, 8, 40])) + rng.sample(GLOBALS, 2) + rng.sample(LOOSE, 3)
        self._add_variable(is_bool=True)
        self._add_variable(is_bool=False)
        while len(self.draft.variables) < size:
            self._add_variable(is_bool=rng.random() < 0.35)
            self._tighten(to=120)
        self._tighten(to=rng.choice([1, 10, 120]))
        if rng.random() < 0.15:
            self._add_refutation()
        rng.shuffle(self.draft.constraints)

    def int(self, near=None):
        if self.rng.random() < 0.08:
            return self.rng.choice(near) if near else self.number()
        return self._pick(is_bool=False, near=near)

    def bool(self):
        return self.rng.random() < 0.5 if self.rng.random() < 0.08 else self._pick(is_bool=True)

    def _pick(self, is_bool, near=None):
        choices = [variable for variable in self.draft.variables if variable.is_bool == is_bool]
        if self.rng.random() < 0.9:
            choices = [variable for variable in choices if variable.index not in self.used] or choices
        if near:
            choices = [v for v in choices if any(value in near for value in self.draft.values[v.index])] or choices
        variable = choices[-1] if self.rows and self.rng.random() < 0.25 else self.rng.choice(choices)
        self.used.add(variable.index)
        return variable

    def _add_variable(self, is_bool):
        rng = self.rng
        values = [0, 1] if is_bool else self.some_values(rng.choice([None, range(4), range(5), range(1, 5)]))
        variable = self.draft.variable(values, is_bool)
        values = self.draft.values[-1]
        self.rows = [(*row, value) for row in self.rows for value in values]
        if not is_bool and rng.random() < 0.15:  # declared wide or unbounded, and confined by constraints
            variable.domain = rng.choice([None, IntSet([values[0] - 10**6, values[-1] + 10**9])])
            if len(values) == values[-1] - values[0] + 1:
                self.draft.add("int_le", values[0], variable)
                self.draft.add("int_lin_le", [1], [variable], values[-1])
            else:
                self.draft.add("set_in", variable, int_set(values))

    def _tighten(self, to):
        """Add constraints that each remove some solutions and keep some."""
        for attempt in range(400):
            if len(self.rows) <= to:
                return
            constraint = self._candidate(self.names if attempt < 30 else LOOSE)
            sample = self.rng.sample(self.rows, min(len(self.rows), 12))
            kept = self._kept(constraint, sample)
            if kept and (len(kept) < len(sample) or self.rng.random() < 0.1):
                self.rows = self._kept(constraint, self.rows)
                self.draft.constraints.append(constraint)

    def _add_refutation(self):
        """Remove the last solutions, with constraints that each spare some of them where that can be done."""
        self._tighten(to=1)
        while self.rows:
            constraint = self._candidate(LOOSE)
            kept = self._kept(constraint, self.rows)
            if len(kept) < len(self.rows) and len(set(scope(constraint))) > 1:
                self.rows = kept
                self.draft.constraints.append(constraint)

    def _candidate(self, names):
        self.used = set()
        return random_call(self.rng.choice(names), self)

    def _kept(self, constraint, rows):
        indices, verdicts, kept = sorted(set(scope(constraint))), {}, []
        for row in rows:
            key = tuple([row[index] for index in indices])
            if key not in verdicts:
                verdicts[key] = holds(constraint, row)
            if verdicts[key]:
                kept.append(row)
        return kept


class OverlapModel(GrowingModel):
    """Groups that share variables, written in every way that the solver should recognise, with few spare values."""

    def __init__(self, rng, size):
        self.span = range(rng.randint(4, 6))
        super().__init__(rng, size)

    def _add_variable(self, is_bool):
        is_bool = not self.draft.variables  # only the first, so that an index is a position among the integers
        self.draft.variable([0, 1] if is_bool else self.some_values(self.span), is_bool)
        self.rows = [(*row, value) for row in self.rows for value in self.draft.values[-1]]

    def _candidate(self, names):
        rng, integers = self.rng, self.draft.variables[1:]
        if names is LOOSE or rng.random() < 0.2:
            return super()._candidate(["int_lt", "int_ne", "int_lin_le", "int_lin_ne"])
        core = integers[: rng.randint(1, 3)]
        rest = integers[len(core) :]
        group = core + rng.sample(rest, min(len(rest), rng.randint(1, 3)))
        return Call("hallset_all_different", [group], rng.choice(["", "", "bounds", "domain"]), 0)

    def respell(self):
        constraints, self.draft.constraints, groups = self.draft.constraints, [], []
        for constraint in constraints:
            way = self.rng.randrange(4) if constraint.name == "hallset_all_different" else 0
            group = constraint.args[0]
            if way == 1:
                for position, x in enumerate(group):
                    for y in group[:position]:
                        self.draft.add(*self.rng.choice([("int_ne", x, y), ("int_lin_ne", [1, -1], [x, y], 0)]))
            elif way == 2:
                groups.append(int_set(variable.index for variable in group))
            else:
                self.draft.constraints.append(constraint)
        self.draft.add("hallset_overlapping_alldiff", self.draft.variables[1:], groups)
        return self


class PlantedModel(GrowingModel):
    """Many weak constraints, which make a search fail thousands of times and put brute force out of reach.

    Each is true of two planted assignments. The solutions to compare with come from plain depth-first search, and
    must include the planted ones and satisfy the evaluators.
    """

    def __init__(self, rng, bits):
        Source.__init__(self, rng)
        self.draft = draft = Draft()
        names = [*rng.sample(list(ARGUMENTS), 6), *rng.sample(GLOBALS, 2), "int_lin_ne", "int_lin_le"]
        draft.variable([0, 1], is_bool=True)
        draft.variable(range(4))
        while (freedom := sum(log2(len(values)) for values in draft.values)) < bits:
            is_bool = rng.random() < 0.3
            draft.variable([0, 1] if is_bool else rng.choice([range(4), range(5), range(-2, 4), [0, 1, 3, 5]]), is_bool)
        planted = [self._anywhere(), self._anywhere()]
        probes = [self._anywhere() for _ in range(60)]
        self.rows = None
        tries = 0
        while self.rows is None:
            tries += 1
            if tries > 5000:
                raise Unfinished("these constraints cannot make the solutions few")
            constraint = self._candidate(names)
            if len(set(scope(constraint))) < 3 or len(self._kept(constraint, planted)) < 2:
                continue
            share = len(self._kept(constraint, probes)) / len(probes)
            if 0.2 < share < 1:
                draft.constraints.append(constraint)
                freedom += log2(share)  # of the number of solutions to expect
            if freedom < 0:
                rows = Run(draft.text(), 100, enumerating=True, learning=False, overlap_detection=False).rows(200)
                self.rows, freedom = rows if len(rows) < 200 else None, 4
        assert set(planted) <= set(self.rows), draft.text()
        assert all(self._kept(constraint, self.rows) == self.rows for constraint in draft.constraints), draft.text()

    def _anywhere(self):
        return tuple(self.rng.choice(values) for values in self.draft.values)


def random_annotations(rng, draft):
    def some(is_bool):
        choices = [variable for variable in draft.variables if variable.is_bool == is_bool]
        return rng.sample(choices, rng.choice([len(choices), rng.randint(0, len(choices))]))

    def search(is_bool):
        variables = some(is_bool) + [True if is_bool else 3] * (rng.random() < 0.2)
        rules = f"{rng.choice(VARIABLE_RULES)},{rng.choice(VALUE_RULES)}"
        return f"{'bool' if is_bool else 'int'}_search({spell(variables)},{rules},complete)"

    def warm_start(is_bool):
        variables = some(is_bool)
        values = [rng.random() < 0.5 if is_bool else rng.randint(-5, 6) for _ in variables]
        return f"warm_start({spell(variables)},{spell(values)})"

    annotations = [
        (0.8, rng.choice([search(False), f"seq_search([{search(True)},seq_search([{search(False)}])])"])),
        (0.1, f"seq_search([{warm_start(False)},{search(False)}])"),
        (0.1, warm_start(False)),
        (0.1, f"warm_start_array([{warm_start(True)},{warm_start(False)}])"),
        (0.4, f"restart_{rng.choice(RESTARTS)}"),
        (0.2, f"relax_and_reconstruct({spell(some(False))},{rng.choice([0, 50, 80, 100])})"),
    ]
    return "".join(f" :: {annotation}" for chance, annotation in annotations if rng.random() < chance)


def check_one_search(rng, model):
    """Solve the model in one random way, and return the number of failures."""
    draft, rows = model.draft, model.rows
    settings = {
        "learning": rng.random() < 0.75,
        "free_search": rng.random() < 0.35,
        "overlap_detection": rng.random() < 0.7,
        "worker": rng.choice([0, 0, 0, 1, 2, 3]),
        "seed": rng.choice([0, rng.randrange(1000)]),
        "head_starts": rng.random() < 0.5,
    }
    task = rng.choice(["all", "all", "one", "minimize", "maximize"])
    objective = rng.choice([variable for variable in draft.variables if not variable.is_bool])
    goal = "satisfy" if task in ("all", "one") else f"{task} {objective.name}"
    share = rng.choice([0, 0, 0.5])
    draft.hidden = {variable.index for variable in draft.variables if rng.random() < share}
    order = rng.sample(draft.variables, len(draft.variables))
    text = draft.text(f"solve{random_annotations(rng, draft)} {goal};", order)
    context = f"% {task} {settings}\n{text}"

    run = Run(text, enumerating=task == "all", **settings)
    found = run.rows(1 if task == "one" else len(rows) + 1)
    assert set(found) <= set(rows), context
    assert bool(found) == bool(rows), context
    assert (task == "one" and found) or run.problem.is_exhaustive(), context
    assert run.problem.warnings == [], context
    if task == "all":
        shown = [index for index in range(len(draft.variables)) if index not in draft.hidden]
        printed, expected = ([tuple(row[index] for index in shown) for row in some] for some in (found, rows))
        assert sorted(printed) == sorted(set(expected)), context
    elif task != "one" and rows:
        sign = 1 if task == "maximize" else -1
        steps = [sign * row[objective.index] for row in found]
        assert steps == sorted(set(steps)), context
        assert steps[-1] == max(sign * row[objective.index] for row in rows), context
    return run.problem.statistics()["failures"]


FAMILIES = {
    "small": (300, lambda rng: GrowingModel(rng, rng.randint(3, 8))),
    "many variables": (150, lambda rng: GrowingModel(rng, rng.randint(18, 32))),
    "large values": (150, lambda rng: GrowingModel(rng, rng.randint(4, 14), far=LARGE)),
    "overlaps": (150, lambda rng: OverlapModel(rng, rng.randint(7, 14)).respell()),
}


@pytest.mark.parametrize("family", FAMILIES)
def test_random_models_agree_with_brute_force(family):
    count, make = FAMILIES[family]
    for rng in (sweep := Sweep(family, count, solvable=50, unsatisfiable=5, failures=50)):
        model = make(rng)
        sweep.met["solvable" if model.rows else "unsatisfiable"] += 1
        sweep.met["failures"] += sum(check_one_search(rng, model) for _ in range(8))


def test_hard_random_models_agree_with_plain_search():
    for rng in (sweep := Sweep("planted", 20, finished=15, failures=2000)):
        try:
            model = PlantedModel(rng, rng.randint(40, 70))
            sweep.met.update(finished=1, failures=sum(check_one_search(rng, model) for _ in range(8)))
        except Unfinished:  # without learning, a few of these take minutes
            sweep.met["too hard"] += 1
    assert sweep.met["too hard"] <= 2 + sweep.met["finished"] // 4


def test_a_growing_model_knows_all_its_solutions():
    for rng in Sweep("growing", 10):
        model = GrowingModel(rng, 5)
        assert model.rows == model.draft.brute_force()
