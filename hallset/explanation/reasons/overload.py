"""More work than a resource has room for: in a window of time, or in some bins."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from hallset.explanation.reasons.facts import Facts
from hallset.explanation.reasons.phrases import Phrases
from hallset.explanation.reasons.reason import Domains, Reason
from hallset.timetable.wording import counted
from propagator.exact import INFINITY
from translator import intsets
from translator.model.global_records import CAPPED, Loads, Resource
from translator.model.records import AT_MOST, Clause, Linear
from translator.model.sums import excess
from translator.model.variables import Term, Variable

_MOST_TASKS_IN_PART = 40  # counting tasks that lie partly in a window takes cubic time
_MOST_WINDOWS = 100


class _Task(NamedTuple):
    start: Term
    earliest: int
    latest: int  # start
    duration: int
    demand: int

    def time_within(self, opening: int, closing: int) -> int:
        """The least that it spends there, wherever it starts."""
        early, late = self.earliest + self.duration - opening, closing - self.latest
        return max(0, min(self.duration, closing - opening, early, late))


def overloads(facts: Facts, phrases: Phrases) -> Iterator[Reason]:
    for resource in facts.in_force(Resource):
        yield from _of_resource(resource, facts, phrases)
    yield from _of_disjunctions(facts, phrases)
    for loads in facts.in_force(Loads):
        yield from _of_bins(loads, facts, phrases)


def _of_resource(resource: Resource, facts: Facts, phrases: Phrases) -> Iterator[Reason]:
    capacity = facts.high(resource.capacity)
    tasks = [
        _Task(start, facts.low(start), facts.high(start), facts.low(duration), facts.low(demand))
        for start, duration, demand in zip(resource.starts, resource.durations, resource.demands, strict=True)
        if facts.low(duration) > 0 and facts.low(demand) > 0
    ]
    tasks.sort(key=lambda task: -task.demand)

    def reason(sentence: str, used: list[_Task]) -> Reason:
        terms = [*(task.start for task in used), *resource.durations, *resource.demands, resource.capacity]
        return Reason("overload", sentence, [resource], {term: facts.runs(term) for term in terms})

    if tasks and tasks[0].demand > capacity:
        need = f"needs {tasks[0].demand} of a resource whose capacity is at most {capacity}"
        yield reason(f"One task{phrases.terms([tasks[0].start])} {need}.", tasks[:1])
    large = [task for number, task in enumerate(tasks) if task.demand + tasks[max(0, number - 1)].demand > capacity]
    if len(large) > 1 and (found := _overloaded([task._replace(demand=1) for task in large], 1, facts)):
        cause = "share one resource" if capacity == 1 else f"are too large to run together on a capacity of {capacity}"
        yield reason(_one_at_a_time(cause, *found, phrases), found[0])
    if capacity > 0 and (found := _overloaded(tasks, capacity, facts)):
        used, opening, closing = found
        work = sum(task.demand * task.time_within(opening, closing) for task in used)
        if closing - opening == 1:
            shortage = f"must all be running at time {opening}, and then need {work} of a capacity of {capacity}"
        else:
            shortage = (
                f"must do {work} units of work between times {opening} and {closing}, "
                f"and a capacity of {capacity} gives only {capacity * (closing - opening)}"
            )
        yield reason(f"{_these(used, phrases)} {shortage}.", used)


def _these(tasks: list[_Task], phrases: Phrases) -> str:
    return f"These {len(tasks)} tasks{phrases.terms([task.start for task in tasks])}"


def _one_at_a_time(cause: str, tasks: list[_Task], opening: int, closing: int, phrases: Phrases) -> str:
    time = counted(sum(task.time_within(opening, closing) for task in tasks), "unit")
    window = f"between times {opening} and {closing}, where there is room for only {closing - opening}"
    return f"{_these(tasks, phrases)} {cause}, and must run for {time} {window}."


def _overloaded(tasks: list[_Task], capacity: int, facts: Facts) -> tuple[list[_Task], int, int] | None:
    """The fewest tasks that overfill a window, and its ends. Windows that hold their tasks whole are easiest to see."""
    tasks = [task for task in tasks if -INFINITY < task.earliest and task.latest < INFINITY]
    for opening, closing, inside in _windows(tasks, capacity, facts):
        room = capacity * (closing - opening)
        used = []
        for task in sorted(inside, key=lambda task: -task.demand * task.time_within(opening, closing)):
            used.append(task)
            room -= task.demand * task.time_within(opening, closing)
            if room < 0:
                return (used, opening, closing) if len(used) > 1 else None
    return None


def _windows(tasks: list[_Task], capacity: int, facts: Facts) -> Iterator[tuple[int, int, list[_Task]]]:
    by_deadline = sorted(tasks, key=lambda task: task.latest + task.duration)
    for opening in sorted({task.earliest for task in tasks}, reverse=True):
        facts.poll()
        inside, work = [], 0
        for task in by_deadline:
            if task.earliest >= opening:
                inside.append(task)
                work += task.demand * task.duration
                if work > capacity * (task.latest + task.duration - opening):
                    yield opening, task.latest + task.duration, inside
    for moment in sorted({task.latest for task in tasks}):
        facts.poll()
        yield moment, moment + 1, tasks
    if len(tasks) <= _MOST_TASKS_IN_PART:
        openings = {start for task in tasks for start in (task.earliest, task.latest)}
        closings = {start + task.duration for task in tasks for start in (task.earliest, task.latest)}
        for opening in sorted(openings):
            facts.poll()
            yield from ((opening, closing, tasks) for closing in sorted(closings) if closing > opening)


def _of_disjunctions(facts: Facts, phrases: Phrases) -> Iterator[Reason]:
    """A resource that is spelt out pair by pair, as `a + 3 <= b \\/ b + 2 <= a`."""
    gaps, stated = _separations(facts)
    starts = list(dict.fromkeys(first for first, _ in gaps))
    tried = set()
    for seed in starts[:_MOST_WINDOWS]:
        clique = [seed]
        for start in starts:
            if all((start, other) in gaps for other in clique):
                clique.append(start)
        if frozenset(clique) in tried or len(clique) < 2:
            continue
        tried.add(frozenset(clique))
        durations = [min(gaps[start, other] for other in clique if other is not start) for start in clique]
        tasks = [_Task(s, facts.low(s), facts.high(s), d, 1) for s, d in zip(clique, durations, strict=True)]
        if found := _overloaded(tasks, 1, facts):
            used = [task.start for task in found[0]]
            records = [stated[pair] for pair in combinations(used, 2)]
            switches = [term for clause in records for term in clause.negative]
            domains = {term: facts.runs(term) for term in (*used, *switches)}
            yield Reason("overload", _one_at_a_time("may not overlap", *found, phrases), records, domains)


def _separations(facts: Facts) -> tuple[dict[tuple[Term, Term], int], dict[tuple[Term, Term], Clause]]:
    """For two starts of which one must come well before the other, the first one's lead, and the clause."""
    precedences: dict[Term, tuple[Variable, Variable, int]] = {}
    for linear in facts.model.constraints:
        if isinstance(linear, Linear) and linear.relation == AT_MOST and isinstance(linear.condition, Variable):
            row = excess(linear)
            if sorted(row.weights.values()) == [-1, 1] and row.constant > 0:
                after, before = sorted(row.weights, key=row.weights.__getitem__)
                precedences[linear.condition] = before, after, row.constant
    gaps: dict[tuple[Term, Term], int] = {}
    stated: dict[tuple[Term, Term], Clause] = {}
    for clause in facts.in_force(Clause):
        if len(clause.positive) == 2 and not clause.is_negated and all(map(facts.low, clause.negative)):
            one, other = map(precedences.get, clause.positive)
            if one and other and one[:2] == other[1::-1]:
                for before, after, gap in (one, other):
                    gaps[before, after], stated[before, after] = gap, clause
    return gaps, stated


def _of_bins(loads: Loads, facts: Facts, phrases: Phrases) -> Iterator[Reason]:
    if min(loads.weights, default=0) < 0 or len(set(loads.values)) < len(loads.values):
        return
    limits = dict(zip(loads.values, loads.loads, strict=True))
    items = [(term, weight) for term, weight in zip(loads.terms, loads.weights, strict=True) if weight]
    is_count = all(weight == 1 for _, weight in items)
    every_bin = intsets.from_values(loads.values)
    windows = [intsets.intersection(facts.runs(term), every_bin) for term, _ in items]
    for window in [*sorted({*map(tuple, windows)}, key=lambda w: intsets.count(list(w)))[:_MOST_WINDOWS], every_bin]:
        facts.poll()
        runs, bins = list(window), intsets.to_values(list(window))
        domains: Domains = {term: facts.runs(term) for term in (*loads.terms, *map(limits.__getitem__, bins))}
        confined = [(t, w) for t, w in items if intsets.intersection(facts.runs(t), runs) == facts.runs(t)]
        need, room = sum(weight for _, weight in confined), sum(facts.high(limits[value]) for value in bins)
        values = phrases.values(loads.terms, runs)
        if confined and need > room:
            names = phrases.terms([term for term, _ in confined])
            if is_count:
                sentence = (
                    f"At most {room} may take {values}, and {counted(need, 'variable')}{names} can take nothing else."
                )
            else:
                weight = f"{counted(len(confined), 'item')}{names} of total weight {need}"
                place = f"bin{'s' * (len(bins) > 1)} {values}"
                sentence = f"There is room for only {room} in {place}, and {weight} must go there."
            yield Reason("overload", sentence, [loads], domains)
    if loads.kind != CAPPED:
        yield from _unfilled(loads, items, limits, facts, phrases)


def _unfilled(
    loads: Loads, items: list[tuple[Term, int]], limits: dict[int, Term], facts: Facts, phrases: Phrases
) -> Iterator[Reason]:
    wanted = [value for value, load in limits.items() if facts.low(load) > 0]
    for bins in [*([value] for value in wanted[:_MOST_WINDOWS]), wanted]:
        runs = intsets.from_values(bins)
        need = sum(facts.low(limits[value]) for value in bins)
        supply = sum(weight for term, weight in items if intsets.intersection(facts.runs(term), runs))
        if need > supply:
            values = phrases.values(loads.terms, runs)
            sentence = f"The load on {values} must reach {need}, and all that can go there comes to only {supply}."
            domains = {term: facts.runs(term) for term in (*loads.terms, *map(limits.__getitem__, bins))}
            yield Reason("overload", sentence, [loads], domains)
