"""The exam, student or room that a cell refers to."""

import difflib
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

from hallset.errors import HallsetError
from hallset.timetable.instance import Enrolments, Instance, Room
from hallset.timetable.reading.formats.cells import Sheet, loosely, quoted, unguarded
from hallset.timetable.reading.options import Reading
from hallset.timetable.wording import counted, listed

MAX_SUGGESTIONS = 50  # each takes a look at every name


class Lookup:
    """Finds the position of an id, or of a title that no other has."""

    def __init__(self, noun: str, ids: Iterable[str], titles: Mapping[str, str], why_unknown: str = "") -> None:
        self._noun, self._why_unknown = noun, why_unknown
        positions = {name: position for position, name in enumerate(ids)}
        self._titles = Counter(titles.values())
        self._known = {title: positions[name] for name, title in titles.items() if self._titles[title] == 1}
        self._known |= positions
        self._causes: dict[str, str] = {}

    def get(self, name: str) -> int | None:
        return self._known.get(name, self._known.get(unguarded(name)))

    def find(self, sheet: Sheet, row: int, name: str, reading: Reading) -> int | None:
        """An unknown name is kept for `refuse_unknown`, so that one run lists them all."""
        if (found := self.get(name)) is None:
            reading.unknown.append((f"{sheet.place}, row {row}", self.why_not(name)))
        return found

    def why_not(self, name: str) -> str:
        if name in self._titles:
            words = ("title", "code") if self._noun == "exam" else ("name", "id")
            return f"{self._titles[name]} {self._noun}s have the {words[0]} {quoted(name)}; give the {words[1]}"
        if name not in self._causes:
            hint = suggestion(name, self._known) if len(self._causes) < MAX_SUGGESTIONS else ""
            self._causes[name] = f"unknown {self._noun} {quoted(name)}{self._why_unknown}{hint}"
        return self._causes[name]


def exam_lookup(enrolments: Enrolments | Instance) -> Lookup:
    return Lookup("exam", enrolments.exams, enrolments.exam_names, ": nobody is enrolled in it")


def room_lookup(rooms: Sequence[Room]) -> Lookup:
    """Case and spaces do not count, where that leaves one room."""
    return _Loose("room", [room.name for room in rooms])


class _Loose(Lookup):
    def __init__(self, noun: str, names: list[str]) -> None:
        super().__init__(noun, names, {})
        self._loose = Lookup(noun, names, {name: loosely(name) for name in names})

    def get(self, name: str) -> int | None:
        found = super().get(name)
        return self._loose.get(loosely(unguarded(name))) if found is None else found


def refuse_unknown(reading: Reading) -> None:
    places = defaultdict(list)
    for place, cause in reading.unknown:
        places[cause].append(place)
    lines = [f"{listed(list(dict.fromkeys(where)), 3)}: {cause}" for cause, where in places.items()]
    if lines:
        heading = [f"{counted(len(lines), 'name')} in the tables cannot be found:"] * (len(lines) > 1)
        raise HallsetError("\n  ".join([*heading, *lines]))


def suggestion(name: str, known: Iterable[str]) -> str:
    spelling = {loosely(other): other for other in known}
    close = difflib.get_close_matches(loosely(name), spelling, n=1, cutoff=0.75)
    return f". Did you mean {quoted(spelling[close[0]])}?" if close else ""
