"""Whether a part of an instance has a timetable, asked of our engine in this process: explaining asks many times."""

from collections import Counter
from collections.abc import Collection, Sequence

from hallset.timetable.diagnosis.counting import refute
from hallset.timetable.instance import Instance, Relation, runs
from hallset.timetable.limit import Limit
from hallset.timetable.rules.conflicts import conflict_graph, large_clique, maximal_students
from translator.lowering.overlap.cliques import as_bits, from_bits
from translator.model.global_records import AllDifferent, Resource
from translator.model.model import Model
from translator.model.records import AT_MOST, EQUAL, UNEQUAL, Element, Linear, Record, compare
from translator.model.variables import IntSet, Term, Variable
from translator.options import Options

_COMPARISONS = {Relation.BEFORE: (AT_MOST, 1), Relation.WITH: (EQUAL, 0), Relation.NOT_WITH: (UNEQUAL, 0)}  # with gaps


class _OutOfTime(Exception):
    pass


def fits(instance: Instance, limit: Limit) -> bool | None:
    """None where that is not settled within the limit."""
    instance = without_easy_exams(instance)
    if not instance.exams:
        return True
    clique = large_clique(instance)
    if refute(instance, clique) is not None:
        return False

    def poll() -> None:
        if limit.is_reached():
            raise _OutOfTime

    from translator.problem import Problem  # slow to import, and most runs explain nothing

    options = Options()
    options.free_search = True
    options.poll = poll
    try:
        problem = Problem(_Rules(instance, clique).model, options)
        if problem.next_solution():
            return True
        return False if problem.is_exhaustive() else None
    except _OutOfTime:
        return None


def without_easy_exams(instance: Instance) -> Instance:
    """Drop, again and again, each exam that will find a period wherever the others go."""
    graph = conflict_graph(instance)
    kept = (1 << len(graph)) - 1
    students = sum(instance.sizes)
    ruled = {exam for rule in instance.rules if rule.relation is not Relation.ALONE for exam in (rule.exam, rule.other)}
    longest_day = max(Counter(instance.days.values()).values(), default=0)

    def is_easy(exam: int) -> bool:
        size, neighbours = instance.sizes[exam], (graph[exam] & kept).bit_count()
        if exam in ruled or instance.seats is not None and size > instance.seats:
            return False
        blocked = neighbours * (longest_day if instance.max_per_day else 1)
        if instance.seats is not None:
            blocked += (students - size) // (instance.seats - size + 1)  # the periods that others can make too full
        if instance.rooms:
            blocked += kept.bit_count() - 1  # an empty period has room for it
        return blocked < len(instance.available(exam))

    while easy := [exam for exam in from_bits(kept) if is_easy(exam)]:
        kept &= ~as_bits(easy)
        students -= sum(instance.sizes[exam] for exam in easy)
    return instance.with_exams(from_bits(kept))


def _int_set(values: Collection[int]) -> IntSet:
    return IntSet([end for run in runs(values) for end in run])


class _Rules:
    """The rules of timetable_seating.mzn as records, with no cost."""

    def __init__(self, instance: Instance, clique: list[int]) -> None:
        self.model = Model()
        self._instance = instance
        self._periods = periods = [self._variable(instance.available(exam)) for exam in range(len(instance.exams))]
        self._days: dict[int, Variable] = {}
        groups = list(maximal_students(instance).values())
        self._post(AllDifferent(list(periods), [_int_set([e + 1 for e in g]) for g in [*groups, clique]]))
        if instance.seats is not None and instance.seats < sum(instance.sizes):
            self._share(periods, instance.sizes, instance.seats)
        for group in groups:
            if instance.max_per_day and len(group) > instance.max_per_day:
                self._share([self._day(exam) for exam in group], [1] * len(group), instance.max_per_day)
        for rule in instance.rules:
            if rule.relation in _COMPARISONS:
                relation, gap = _COMPARISONS[rule.relation]
                self._post(compare(periods[rule.exam], relation, periods[rule.other], gap))
            elif rule.relation is Relation.SAME_DAY:
                self._post(compare(self._day(rule.exam), EQUAL, self._day(rule.other)))
        places = self._seat() if instance.rooms else list(enumerate(periods))
        for exam, place in places:
            for other, other_place in places if exam in instance.alone else ():
                if other != exam:
                    self._post(compare(place, UNEQUAL, other_place))

    def _variable(self, values: Collection[int]) -> Variable:
        return self.model.new_variable(_int_set(values))

    def _post(self, record: Record) -> None:
        self.model.constraints.append(record)

    def _share(self, places: Sequence[Term], amounts: Sequence[Term], capacity: int) -> None:
        self._post(Resource(list(places), [1] * len(places), list(amounts), capacity))

    def _day(self, exam: int) -> Variable:
        if exam not in self._days:
            days = list(self._instance.days.values())
            self._days[exam] = self._variable(set(days))
            self._post(Element(self._periods[exam], list(days), self._days[exam], False, True))
        return self._days[exam]

    def _seat(self) -> list[tuple[int, Variable]]:
        """Gives each exam with each of its slots. A slot is one room in one period."""
        instance = self._instance
        count, largest = len(instance.rooms), max(room.seats for room in instance.rooms)
        seats = {
            count * period + number: room.seats
            for period in range(1, instance.periods + 1)
            for number, room in enumerate(instance.rooms)
            if period not in room.closed
        }
        slots: list[tuple[int, Variable]] = []
        taken: list[Term] = []
        used: set[int] = set()
        for exam in range(len(instance.exams)):
            size, parts, available = instance.unreserved(exam), instance.rooms_needed(exam), instance.available(exam)
            for room, students in instance.reserved.get(exam, {}).items():
                choices = [count * period + room for period in available]
                used.update(choices)
                slots.append((exam, self._variable(choices)))
                self._post(Linear([count, -1], [self._periods[exam], slots[-1][1]], EQUAL, -room))
                taken.append(students)
            fewest = size if parts == 1 else max(1, size - (parts - 1) * largest)
            rooms = instance.room_choice(exam)
            choices = [s for s in seats if seats[s] >= fewest and s // count in available and s % count in rooms]
            used.update(choices)
            for part in range(parts):
                slots.append((exam, self._variable(choices)))
                terms: list[Term] = [self._periods[exam], self._variable(range(count)), slots[-1][1]]
                self._post(Linear([count, 1, -1], terms, EQUAL, 0))
                taken.append(size if parts == 1 else self._variable(range(fewest, min(size, largest) + 1)))
                if part:
                    self._post(compare(slots[-2][1], AT_MOST, slots[-1][1], 1))
            if parts > 1:
                self._post(Linear([1] * parts, taken[-parts:], EQUAL, size))
        lesser = [slot for slot in sorted(used) if seats[slot] < largest]  # the seats that these lack are taken up
        starts: list[Term] = [*(slot for _, slot in slots), *lesser]
        taken += [largest - seats[slot] for slot in lesser]
        self._share(starts, taken, largest)
        return slots
