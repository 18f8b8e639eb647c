"""Symmetry breaking and cliques, on models with planted symmetries and near misses, against brute force."""

from itertools import combinations

import pytest

from translator.checking import holds
from translator.model.flatzinc import Call

from ..sweeps import Sweep
from .drafts import Draft, Run, int_set, scope, spell


class School:
    """Classes of lessons that are alike in everything, with rules that treat them alike; then, perhaps, one flaw."""

    def __init__(self, rng):
        self.rng = rng
        self.draft = draft = Draft()
        self.periods = range(rng.randint(-1, 1), rng.randint(4, 5))
        self.is_plain = rng.random() < 0.45  # nothing tells the periods apart
        self.classes = []
        while sum(map(len, self.classes)) < 4:
            values = self.periods if self.is_plain or rng.random() < 0.6 else rng.sample(self.periods, 3)
            self.classes.append([draft.variable(values) for _ in range(rng.randint(1, 3))])
        self.lessons = [lesson for alike in self.classes for lesson in alike]
        for _ in range(rng.randint(1, 3)):
            self._keep_apart(self._some())
        for _ in range(rng.randint(0, 2)):
            rng.choice([self._seats, self._meetings] if self.is_plain else self._rules())()
        self.goal = rng.choice([self._satisfy, self._last_period, self._last_period, self._total])()
        for _ in range(rng.choice([0, 0, 1, 1, 2])):
            self._spoil()

    def _rules(self):
        return [self._seats, self._meetings, self._days, self._doubles, self._quota, self._sum, self._before]

    def _some(self):
        return [lesson for alike in self.rng.sample(self.classes, self.rng.randint(1, 2)) for lesson in alike]

    def _keep_apart(self, group):
        way = self.rng.randrange(4)
        if way == 0:
            self.draft.add("hallset_all_different", group)
        elif way == 1:
            self.draft.add("hallset_overlapping_alldiff", group, [int_set(range(1, len(group) + 1))])
        for pair in combinations(group, 2) if way > 1 else []:
            self.draft.add(*(("int_ne", *pair) if way == 2 else ("int_lin_ne", [1, -1], list(pair), 0)))

    def _seats(self):
        sizes = [size for alike in self.classes for size in [self.rng.randint(1, 2)] * len(alike)]
        self.draft.add("hallset_cumulative", list(self.lessons), [1] * len(sizes), sizes, self.rng.randint(2, 3))

    def _meetings(self):
        flags = [self.draft.variable([0, 1], is_bool=True) for _ in range(2)]
        for flag in flags:
            self.draft.add("int_eq_reif", *self.rng.sample(self.lessons, 2), flag)
        self.draft.add("bool_clause", flags, [])

    def _days(self):
        days = []
        for lesson in self._some():
            days.append(self.draft.variable(range(3)))
            self.draft.add(*self.rng.choice([("int_div", lesson, 2, days[-1])] * 5 + [("int_abs", lesson, days[-1])]))
        self._keep_apart(days)

    def _doubles(self):
        alike = self.rng.choice(self.classes)[:2]
        seconds = [self.draft.variable(self.periods) for _ in alike]
        for lesson, second in zip(alike, seconds, strict=True):
            self.draft.add("int_lin_eq", [1, -1], [second, lesson], 1)
        self._keep_apart(alike + seconds)

    def _quota(self):
        self.draft.add("hallset_global_cardinality", self._some(), [self.rng.choice(self.periods)], [1])

    def _sum(self):
        terms = self._some()
        name = self.rng.choice(["int_lin_le", "int_lin_eq", "int_lin_ne"])
        self.draft.add(name, [1] * len(terms), terms, 2 * len(terms))

    def _before(self):
        first, second = self.rng.sample(self.classes, 2)
        for lesson in first:
            self.draft.add("int_lt", lesson, second[0])

    def _satisfy(self):
        return "satisfy", None

    def _last_period(self):
        last = self.draft.variable(self.periods[self.rng.choice([0, 0, 2]) :])
        below = self.lessons if self.rng.random() < 0.8 else self._some()
        if self.rng.random() < 0.5:
            self.draft.add("array_int_maximum", last, list(below))
        else:
            for lesson in below:
                self.draft.add("int_lin_le", [1, -1], [lesson, last], 0)
        return self.rng.choice(["minimize", "minimize", "maximize"]), last

    def _total(self):
        terms, total = self._some(), self.draft.variable(range(-6, 26))
        self.draft.add("int_lin_eq", [1] * len(terms) + [-1], [*terms, total], 0)
        return self.rng.choice(["minimize", "maximize"]), total

    def _spoil(self):
        rng, draft = self.rng, self.draft
        lesson, other = rng.sample(self.lessons, 2)
        constraint = rng.choice(draft.constraints or [None])
        way = rng.randrange(7)
        if way == 0 and constraint is not None:
            draft.constraints.remove(constraint)
        elif way == 1 and constraint is not None and constraint.name.startswith("int_lin"):
            constraint.args[0][0] += 1
        elif way == 2 and constraint is not None and constraint.name == "hallset_cumulative":
            constraint.args[rng.randint(1, 2)][0] += 1
        elif way == 3:
            draft.values[lesson.index] = rng.sample(draft.values[lesson.index], 2)
            lesson.domain = int_set(draft.values[lesson.index])
        elif way == 4:
            draft.add("hallset_all_different", [lesson, rng.choice(self.periods)])
        elif way == 5:
            draft.add(rng.choice(["int_lt", "int_ne", "int_eq"]), lesson, other)
        else:
            self.goal = rng.choice(["minimize", "maximize"]), lesson

    def solutions(self):
        rows = [()]
        for index, values in enumerate(self.draft.values):
            due = [constraint for constraint in self.draft.constraints if max(scope(constraint)) == index]
            longer = ((*row, value) for row in rows for value in values)
            rows = [row for row in longer if all(holds(constraint, row) for constraint in due)]
        return rows


def test_planted_symmetries_and_near_misses_keep_their_answers():
    for rng in (sweep := Sweep("symmetry", 200, pinned=9, ordered=9)):
        school = School(rng)
        rows = school.solutions()
        goal, objective = school.goal
        order = rng.sample(school.draft.variables, len(school.draft.variables))
        text = school.draft.text(f"solve {goal} {objective.name if objective else ''};", order)
        # Without those two, every answer has to come from the search that the symmetry breaking restricts.
        for without in ([], ["ejection", "probing"]):
            run = Run(text, head_starts=False, without=without, seed=rng.choice([0, 5]))
            found = run.rows(len(rows) + 1 if objective else 1)
            assert set(found) <= set(rows) and bool(found) == bool(rows), text
            if objective and rows:
                best = (min if goal == "minimize" else max)(row[objective.index] for row in rows)
                assert found[-1][objective.index] == best and run.problem.is_exhaustive(), text
        sweep.met.update(name for name, count in run.problem.statistics().items() if count)


def pigeons(count, holes, solve="solve satisfy;"):
    """Clashes that no one group holds."""
    draft = Draft()
    birds = [draft.variable(range(holes)) for _ in range(count)]
    thirds = [birds[start::3] for start in range(3)]
    draft.constraints = [Call("hallset_all_different", [a + b], "", 0) for a, b in combinations(thirds, 2)]
    return draft.text(solve.format(spell(birds)))


@pytest.mark.sampled
@pytest.mark.parametrize("technique", ["cliques", "values", "variables"])
def test_each_technique_alone_shortens_a_proof(technique):
    everything = {"ejection", "cliques", "values", "variables"}
    failures = []
    for without in (everything - {technique}, everything):
        run = Run(pigeons(9, 8), head_starts=False, without=list(without), overlap_detection=False)
        assert run.rows(1) == [] and run.problem.is_exhaustive()
        failures.append(run.problem.statistics()["failures"])
    assert 5 * failures[0] < failures[1]


def test_symmetry_stays_when_enumerating_or_following_an_annotation():
    assert len(set(Run(pigeons(4, 4), head_starts=False, enumerating=True).rows(99))) == 24
    run = Run(pigeons(6, 6, "solve :: int_search({}, input_order, indomain_max) satisfy;"), head_starts=False)
    assert run.rows(1) == [(5, 4, 3, 2, 1, 0)]


def test_seeds_and_workers_change_a_free_search_and_no_other():
    text = pigeons(9, 12, "solve :: int_search({}, input_order, indomain_min) satisfy;")
    assert len({Run(text, free_search=True, seed=seed).rows(1)[0] for seed in range(5)}) == 5
    assert len({Run(text, worker=worker).rows(1)[0] for worker in range(5)}) == 5
    assert len({Run(text, seed=seed).rows(1)[0] for seed in range(5)}) == 1
    assert len({Run(text, free_search=True, seed=3).rows(1)[0] for _ in range(2)}) == 1
