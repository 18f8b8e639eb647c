"""List scheduling, judged by the meanings of the constraints and by brute force."""

from itertools import permutations, product

import pytest

from propagator.search.base import SOLVED
from propagator.search.local.list_scheduling.project import Project
from propagator.search.local.list_scheduling.schedules import Schedule
from propagator.search.local.list_scheduling.serial import Serial
from translator.checking import first_violation
from translator.options import Options
from translator.reading import parse_model
from translator.searches.list_scheduling import scheduling

from ..sweeps import Sweep, generator
from ..translator.drafts import problem_of
from .bench import vector

COUNT, HORIZON = 5, 20
TASKS = range(COUNT)


class Works:
    """Five tasks on two resources, with one stretch in which the first is partly taken."""

    def __init__(self, rng):
        self.durations = [rng.randint(1, 3) for _ in TASKS]
        self.demands = [[rng.randint(least, 3) for _ in TASKS] for least in (1, 0)]
        self.releases = [rng.choice([0, 0, 2]) for _ in TASKS]
        self.pairs = [(a, b) for b in TASKS for a in range(b) if rng.random() < 0.2]
        self.pause = rng.randint(1, 4)

    def placed(self, order, capacities=(4, 4)):
        """Each in turn as early as it can be, or None if that is before one that it must follow."""
        use = [[2 * (self.pause <= time < self.pause + 2) for time in range(40)], [0] * 40]
        starts = {}
        for task in order:
            if any(b == task and a not in starts for a, b in self.pairs):
                return None
            start = max([self.releases[task]] + [starts[a] + self.durations[a] for a, b in self.pairs if b == task])
            cells = list(product(range(2), range(self.durations[task])))
            while any(use[r][start + step] + self.demands[r][task] > capacities[r] for r, step in cells):
                start += 1
            for r, step in cells:
                use[r][start + step] += self.demands[r][task]
            starts[task] = start
        return [starts[task] for task in TASKS]

    def shortest(self, capacities=(4, 4)):
        schedules = filter(None, (self.placed(order, capacities) for order in permutations(TASKS)))
        return min(max(map(sum, zip(starts, self.durations, strict=True))) for starts in schedules)

    def text(self, capacities="4..4", extra="", goal="end"):
        """It is searched from the latest starts and the largest capacities, so that the first solution is poor."""
        starts, ends = (",".join(f"{name}{task}" for task in TASKS) for name in "se")
        lines = [f"var {self.releases[t]}..{HORIZON}: s{t};" for t in TASKS] + [f"var 0..99: e{t};" for t in TASKS]
        lines += [f"var 1..3: d; var 0..99: end; var {capacities}: c0; var {capacities}: c1; var 0..99: cost;"]
        lines += [f"constraint int_eq(d, {self.durations[0]}); constraint int_plus(s0, d, e0);"]
        lines += [f"constraint int_lin_eq([1,-1], [e{t},s{t}], {self.durations[t]});" for t in TASKS[1:]]
        lines += [f"constraint int_le(e{a}, s{b});" for a, b in self.pairs]
        durations = ",".join(map(str, ["d", *self.durations[1:], 2]))
        for r, taken in enumerate([2, 0]):
            demands = [*self.demands[r], taken]
            lines += [f"constraint hallset_cumulative([{starts},{self.pause}], [{durations}], {demands}, c{r});"]
        lines += [f"constraint array_int_maximum(end, [{ends}]); constraint int_lin_eq([2,3,-1], [c0,c1,cost], 0);"]
        search = f"int_search([c0,c1,{starts}], input_order, indomain_max, complete)"
        return "\n".join([*lines, extra, f"solve :: {search} minimize {goal};"])


def prepared(text):
    model = parse_model(text.encode(), lambda: None)
    problem = problem_of(model, Options())
    assert problem.next_solution()
    problem.options.free_search = True
    search = scheduling(problem.run.space)
    search.turn = 10000
    return model, search, problem.run.scheduler.best


def improved(text, turns):
    """The search, and the first solution followed by each that it finds. The starts come first, and the cost last."""
    model, search, best = prepared(text)
    found = [list(best)]
    for _ in range(turns):
        if search.take_turn(best) == SOLVED:
            assert search.solution[-1] < best[-1]
            best = search.solution
            assert first_violation(model, list(best)[: len(model.variables)]) is None
            found.append(list(best))
    return search, found


def test_each_task_goes_to_the_first_time_that_it_fits():
    for rng in (sweep := Sweep("serial", 20, orders=100)):
        works = Works(rng)
        _, search, _ = prepared(works.text())
        engine = search.tree.engine
        assert search.tree.assume_goal(-HORIZON) and engine.propagate()
        project = Project(engine, search.resources, search.lags)
        serial = Serial(project, engine)
        numbers = [project.places.get(search.tree.plan.items[task], (None,))[0] for task in TASKS]
        for order in rng.sample(list(permutations(TASKS)), 30) if None not in numbers else []:
            if expected := works.placed(order):
                keys = vector(order.index(numbers.index(n)) if n in numbers else 99 for n in range(len(project.views)))
                keys = vector(10 * key for key in keys)
                packed = Schedule(serial, vector(keys)).starts
                serial.place_all(project.forwards, keys)
                assert [keys[number] for number in numbers] == expected
                starts = [packed[number] for number in numbers]
                assert works.placed(sorted(TASKS, key=starts.__getitem__)) == starts
                sweep.met["orders"] += 1


def test_it_reaches_the_shortest_schedule():
    for rng in Sweep("makespan", 10):
        works = Works(rng)
        search, found = improved(works.text(), 8)
        assert found[-1][-1] == works.shortest() and search.statistics()["schedules"]


def test_it_trades_capacities_until_they_cost_the_least():
    for rng in Sweep("capacities", 4):
        works = Works(rng)
        deadline = works.shortest((5, 5)) + 1
        pairs = sorted(product(range(3, 9), repeat=2), key=lambda pair: 2 * pair[0] + 3 * pair[1])
        first, second = next(pair for pair in pairs if works.shortest(pair) <= deadline)
        extra = f"constraint int_le(end, {deadline});"
        assert improved(works.text("3..8", extra, "cost"), 60)[1][-1][-1] == 2 * first + 3 * second


UNKNOWN_RULES = {
    "int_lin_ne([1,-1], [s0,s3], 0)": lambda starts: starts[0] != starts[3],
    "int_mod(s2, 7, 5)": lambda starts: starts[2] % 7 == 5,
    "int_lin_le([1,-1], [s4,s0], 2)": lambda starts: starts[4] - starts[0] <= 2,
}


@pytest.mark.parametrize("rule", UNKNOWN_RULES)
def test_a_rule_that_it_does_not_know_is_never_broken(rule):
    """Only those improvements count that are made where the same search, without the rule, would break it."""
    is_kept = UNKNOWN_RULES[rule]
    for rng in (sweep := Sweep(f"unknown {rule}", 40, improvements=5)):
        works = Works(rng)
        works.pairs = []
        _, (_, *unruly) = improved(works.text(), 10)
        _, (_, *found) = improved(works.text(extra=f"constraint {rule};"), 10)
        assert all(map(is_kept, found))
        if not all(map(is_kept, unruly)):
            sweep.met["improvements"] += len(found)


def test_it_loses_its_share_where_windows_say_nothing_of_the_objective():
    works = Works(generator("share"))
    works.pairs = []
    search, _ = improved(
        works.text(extra="constraint int_lin_eq([1,1,1], [s0,s1,x], 50);", goal="x")
        .replace("var 1..3: d;", "var 1..3: d; var 0..99: x;")
        .replace("indomain_max", "indomain_median"),
        12,
    )
    assert search.wait_ratio(1.0) > 30


def test_the_scheduler_reaches_it_and_still_proves_the_optimum():
    for rng in (sweep := Sweep("scheduled", 20, schedules=1)):
        works, options = Works(rng), Options()
        options.free_search, options.head_starts = True, False
        problem = problem_of(parse_model(works.text().encode(), lambda: None), options)
        while problem.next_solution():
            reached = problem.snapshot()[-1]
        assert reached == works.shortest() and problem.is_exhaustive()
        sweep.met["schedules"] += problem.statistics().get("schedules", 0)
