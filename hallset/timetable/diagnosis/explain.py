"""From an instance with no timetable to a small part of it that has none either."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import combinations
from typing import TypeVar

from hallset.errors import HallsetError
from hallset.explanation.shrinking import Verdict, shrink
from hallset.timetable.diagnosis.counting import refute_overlap, seat_shortage
from hallset.timetable.diagnosis.feasibility import fits, without_easy_exams
from hallset.timetable.instance import Instance
from hallset.timetable.limit import Limit
from hallset.timetable.rules.conflicts import maximal_students

FIRST_PATIENCE = 0.25  # seconds for one question; those left open are asked again with more
SHORTAGE_SECONDS = 2.0  # a plain shortage of seats needs no better reason, and shrinking it is bin packing

Item = TypeVar("Item")


@dataclass(frozen=True)
class Explanation:
    core: Instance
    irreducible: bool  # without any one exam, student, window, length, rule or limit, it has a timetable


def explain(impossible: Instance, limit: Limit, on_step: Callable[[Instance], None]) -> Explanation:
    """Shrink until nothing more can go, or the limit is reached. Every step keeps it impossible."""
    if seat_shortage(impossible):
        limit = limit.within(SHORTAGE_SECONDS)
    shrinker = _Shrinker(impossible, limit, on_step)
    shrinker.accept(without_easy_exams(impossible))
    if fits(shrinker.core, limit.within(FIRST_PATIENCE)):
        raise HallsetError("the solver reported that there is no timetable, but a second search found one")
    if all(shrinker.core.confined.values()):
        shrinker.accept(refute_overlap(shrinker.core) or shrinker.core)
    irreducible = False
    while not irreducible and not limit.is_reached():
        irreducible = shrinker.run_round()
    core = shrinker.core
    return Explanation(core if irreducible else core.with_students(_covering_students(core)), irreducible)


class _Shrinker:
    def __init__(self, core: Instance, limit: Limit, on_step: Callable[[Instance], None]) -> None:
        self.core = core
        self._limit = limit
        self._on_step = on_step
        self._patience = FIRST_PATIENCE
        self._settled = True

    def accept(self, core: Instance) -> None:
        self.core = core
        self._on_step(core)

    def run_round(self) -> bool:
        """Try to do without everything once. True if all that is left is known to be needed."""
        self._settled = True
        if self.core.seats is not None:
            self._drop([self.core.seats], lambda core, _: replace(core, seats=None))
        if self.core.rooms:
            self._drop([self.core.rooms], lambda core, _: core.without_rooms())
        if self.core.max_per_day is not None:
            self._drop([self.core.max_per_day], lambda core, _: replace(core, max_per_day=None))
        self._drop(_exams_least_involved_first(self.core), Instance.with_exams)
        if not self._settled:  # spare students must stay for now: they may be what lets another exam go
            self._patience *= 4
            return False
        self.accept(self.core.with_students(_covering_students(self.core)))
        self._drop(self.core.students, Instance.with_students)
        self._drop(self.core.rules, Instance.with_rules)
        self._drop(self.core.windows, Instance.with_windows)
        self._drop(self.core.minutes, Instance.with_minutes)
        self._drop(self.core.exam_rooms, Instance.with_exam_rooms)
        self._drop([number for number, room in enumerate(self.core.rooms) if room.closed], Instance.with_closures)
        self._patience *= 4
        return self._settled

    def _drop(self, items: Iterable[Item], restrict: Callable[[Instance, list[Item]], Instance]) -> None:
        """They start as one block, so that there are few questions where few items matter."""
        base = self.core

        def attempt(rest: list[Item]) -> list[Item] | Verdict:
            candidate = restrict(base, rest)
            verdict = fits(candidate, self._limit.within(self._patience))
            if verdict is not False:
                return Verdict.NEEDS_MORE if verdict else Verdict.UNDECIDED
            self.accept(candidate)
            return rest

        _, are_needed = shrink([list(items)], attempt, self._limit.is_reached)
        self._settled &= are_needed


def _exams_least_involved_first(instance: Instance) -> list[int]:
    clashes = [0] * len(instance.exams)
    for exams in instance.students.values():
        for exam in exams:
            clashes[exam] += len(exams) - 1
    choices = [len(instance.available(exam)) for exam in range(len(clashes))]
    return sorted(range(len(clashes)), key=lambda e: (clashes[e] / (choices[e] or 1), instance.sizes[e]))


def _covering_students(instance: Instance) -> list[str]:
    """Few students who between them keep apart the same pairs of exams as all of them do."""
    if (instance.max_per_day or 1) > 1:  # then it is whole sets that count
        return list(maximal_students(instance))
    pairs = {name: set(combinations(sorted(exams), 2)) for name, exams in maximal_students(instance).items()}
    chosen = []
    covered: set[tuple[int, int]] = set()
    for wanted in range(max(map(len, pairs.values()), default=0), 0, -1):
        for name in [name for name, open_pairs in pairs.items() if len(open_pairs) >= wanted]:
            pairs[name] -= covered
            if len(pairs[name]) >= wanted:
                covered |= pairs.pop(name)
                chosen.append(name)
    return chosen
