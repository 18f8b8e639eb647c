"""How many periods to offer the solver where the user names no number."""

from graphlib import CycleError, TopologicalSorter

from hallset.timetable.instance import Instance, Relation
from hallset.timetable.rules.conflicts import conflict_graph, together
from translator.lowering.overlap.cliques import as_bits


def ample_periods(instance: Instance) -> int:
    """Enough if any number is: the periods that windows and closures name, and then the other exams by first fit."""
    graph = conflict_graph(instance)
    ties = [exams for exams in together(instance) if not any(exam in instance.windows for exam in exams)]
    ties.sort(key=lambda exams: -sum(graph[exam].bit_count() for exam in exams))
    tie_of = {exam: index for index, exams in enumerate(ties) for exam in exams}
    before: dict[int, list[int]] = {index: [] for index in range(len(ties))}
    for rule in instance.rules:
        if rule.relation is Relation.BEFORE and rule.exam in tie_of and rule.other in tie_of:
            before[tie_of[rule.other]].append(tie_of[rule.exam])
    try:
        order = list(TopologicalSorter(before).static_order())
    except CycleError:  # no number is enough, and a small one will be explained soonest
        order = list(before)
    periods: list[_Period] = []
    period_of: dict[int, int] = {}
    for index in order:
        first = max((period_of.get(earlier, -1) + 1 for earlier in before[index]), default=0)
        open_to_it = (at for at in range(first, len(periods)) if periods[at].admit(ties[index]))
        period_of[index] = next(open_to_it, len(periods))
        if period_of[index] == len(periods):
            periods.append(_Period(instance, graph))
            if not periods[-1].admit(ties[index]):
                periods[-1].barred = -1  # the solver may yet pack them, but with nothing else
    named = [*instance.windows.values(), *(room.closed for room in instance.rooms if room.closed)]
    return max(map(max, named), default=0) + len(periods)


class _Period:
    def __init__(self, instance: Instance, graph: list[int]) -> None:
        self._instance, self._graph = instance, graph
        self.barred = 0
        self._load = 0
        self._free = [room.seats for room in instance.rooms]

    def admit(self, exams: list[int]) -> bool:
        """Takes all of them, or none. An exam that is split or alone gets whole rooms."""
        instance = self._instance
        load = self._load + sum(instance.sizes[exam] for exam in exams)
        if self.barred & as_bits(exams) or instance.seats is not None and load > instance.seats:
            return False
        free = list(self._free)
        for exam in exams if free else ():
            size, count, reserved = instance.unreserved(exam), instance.rooms_needed(exam), instance.reserved.get(exam)
            whole = count > 1 or exam in instance.alone
            empty = {room for room, seats in enumerate(free) if seats == instance.rooms[room].seats}
            for room, seats in (reserved or {}).items():
                if seats > free[room] or whole and room not in empty:
                    return False
                free[room] -= seats
            usable = sorted((r for r in instance.room_choice(exam) if not whole or r in empty), key=free.__getitem__)
            rooms = usable[-count:] if count > 1 else [room for room in usable if free[room] >= size][:count]
            if sum(free[room] for room in rooms) < size:
                return False
            for room in [*rooms, *(reserved or ())] if whole else rooms:
                free[room] = 0 if whole else free[room] - size
        self._load, self._free = load, free
        for exam in exams:
            self.barred |= self._graph[exam]
        return True
