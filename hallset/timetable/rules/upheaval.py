"""How far a timetable is from an earlier one: first the exams that move, and then the students who must be told."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace

from hallset.timetable.instance import GONE, Instance, Plan, exams_by_room
from hallset.timetable.rules import check, scoring
from hallset.timetable.rules.conflicts import conflict_graph
from hallset.timetable.rules.seats import seated, unreserved_seats


class Upheaval:
    def __init__(self, instance: Instance, earlier: Plan) -> None:
        self._instance = instance
        self.places = earlier.places or seated(instance, earlier).places
        # For each exam, how many of its students had each room, other than those who now need a certain one.
        self.held = [
            Counter(place.room for student, place in had.items() if student not in instance.needed_rooms.get(exam, ()))
            for exam, had in enumerate(self.places)
        ]
        self.start = Plan(earlier.periods, self._refitted(earlier))
        # An exam that was split over more rooms than it now needs may keep that many.
        self.kept_splits = {
            exam: count
            for exam, (held, period) in enumerate(zip(self.held, earlier.periods, strict=False))
            if (count := len(self._usable(exam, period) & held.keys())) > instance.splits.get(exam, 1)
        }
        self._lenient = replace(instance, splits={**instance.splits, **self.kept_splits})
        self.rivals = conflict_graph(instance)
        self.least_moves, self._least_students = self._unavoidable()

    def _usable(self, exam: int, period: int) -> set[int]:
        return set(self._instance.room_choice(exam)).difference(self._instance.closures.get(period, ()))

    def may_stay(self, exam: int) -> bool:
        return any(self.start.periods[exam] in one.available(exam) for one in (self._instance, self._lenient))

    def _refitted(self, earlier: Plan) -> list[Mapping[int, int]]:
        """The earlier seating for today's students. Newcomers take free seats in its rooms, or overfill one."""
        instance = self._instance
        seating = [held + Counter(instance.reserved.get(exam, {})) for exam, held in enumerate(self.held)]
        for exam, rooms in enumerate(seating):  # an exam's size may give it seats that no student has
            for room, seats in unreserved_seats(instance, exam, earlier.seating[exam]).items():
                if instance.sizes[exam] == sum(earlier.seating[exam].values()) > len(self.places[exam]):
                    rooms[room] += max(0, min(seats - self.held[exam][room], instance.sizes[exam] - rooms.total()))
        used: Counter[tuple[int, int]] = Counter()
        for period, rooms in zip(earlier.periods, seating, strict=False):
            used.update({(period, room): seats for room, seats in rooms.items()})
        for exam, rooms in enumerate(seating):
            choice = [room for room in self.held[exam] or earlier.seating[exam] if room != GONE]
            for room in choice:
                slot, left = (earlier.periods[exam], room), instance.sizes[exam] - rooms.total()
                more = left if room == choice[-1] else max(0, min(left, instance.rooms[room].seats - used[slot]))
                rooms[room] += more
                used[slot] += more
        return [dict(sorted((+rooms).items())) or earlier.seating[exam] for exam, rooms in enumerate(seating)]

    def troubled(self, instance: Instance) -> set[int]:
        """The exams that have no place now, or a part in some fault."""
        periods, seating = self.start.periods, self.start.seating if instance.rooms else ()
        placed = [
            e for e, p in enumerate(periods) if 0 < p <= instance.periods and not (seating and GONE in seating[e])
        ]
        part = Plan(periods, seating).with_exams(placed)
        faulty = {placed[exam] for exams, _ in check.breaches(instance.with_exams(placed), part) for exam in exams}
        return faulty | set(range(len(periods))).difference(placed)

    def blockers(self, free: set[int], ample: int) -> set[int]:
        """The other exams that must be free to move if each of these is to have so many periods to choose from."""
        instance, seating = self._instance, self.start.seating
        staying: defaultdict[int, list[int]] = defaultdict(list)
        for exam in set(range(len(instance.exams))) - free:
            staying[self.start.periods[exam]].append(exam)
        inside = {slot: [e for e in exams if e not in free] for slot, exams in exams_by_room(self.start).items()}
        used = {slot: sum(seating[exam][slot[1]] for exam in exams) for slot, exams in inside.items()}

        def in_the_way(exam: int, period: int) -> set[int]:
            """Its rivals, and those in the rooms that would be least trouble to empty for it."""
            parts = instance.rooms_needed(exam) if instance.rooms else 0
            share = instance.unreserved(exam) // max(1, parts)
            options = [
                inside[period, room] if used.get((period, room), 0) + share > instance.rooms[room].seats else []
                for room in self._usable(exam, period)
                if instance.rooms[room].seats >= share
            ]
            rivals = {other for other in staying[period] if self.rivals[exam] >> other & 1}
            return rivals.union(*sorted(options, key=len)[:parts])

        found: set[int] = set()
        for exam in free:
            found.update(*sorted((in_the_way(exam, period) for period in instance.available(exam)), key=len)[:ample])
        return found

    def moved(self, plan: Plan) -> list[int]:
        return scoring.moves(plan, self.start)

    def displaced(self, plan: Plan, exam: int) -> int:
        """Its students who keep their time and must leave their room."""
        if not self.held or plan.periods[exam] != self.start.periods[exam]:
            return 0
        return (self.held[exam] - Counter(unreserved_seats(self._instance, exam, plan.seating[exam]))).total()

    def evicted(self, exam: int) -> int:
        """Its students whose room it can no longer have in its earlier period."""
        held = self.held[exam] if self.held else Counter()
        return sum(held[room] for room in held.keys() - self._usable(exam, self.start.periods[exam]))

    def of(self, plan: Plan) -> tuple[int, int]:
        moved = self.moved(plan)
        students = sum(self._instance.sizes[exam] for exam in moved)
        return len(moved), students + sum(self.displaced(plan, exam) for exam in range(len(self.held)))

    def is_least(self, plan: Plan) -> bool:
        return self.of(plan) <= (self.least_moves, self._least_students)

    def _unavoidable(self) -> tuple[int, int]:
        """Each exam that may not stay, and one of each of some separate pairs that may not stay together."""
        instance = self._instance
        moves = students = 0
        unpaired: dict[int, int] = {}
        for exam, period in enumerate(self.start.periods):
            rivals = self.rivals[exam] & unpaired.get(period, 0)
            if period and not self.may_stay(exam):
                moves, students = moves + 1, students + instance.sizes[exam]
            elif period:
                students += self.evicted(exam)
                if rivals:
                    pair = exam, (rivals & -rivals).bit_length() - 1
                    moves, students = moves + 1, students + min(instance.sizes[e] - self.evicted(e) for e in pair)
                unpaired[period] = unpaired.get(period, 0) ^ (rivals & -rivals or 1 << exam)
        return moves, students
