"""The exam that a cell of another table refers to."""

import difflib
from collections import Counter
from collections.abc import Iterable

from hallset.timetable.instance import Enrolments, Instance
from hallset.timetable.reading.formats.cells import loosely, quoted, unguarded
from hallset.timetable.reading.tables.table import Table


class ExamLookup:
    """Finds an exam by its id, or by a title that no other exam has."""

    def __init__(self, enrolments: Enrolments | Instance) -> None:
        ids = {name: exam for exam, name in enumerate(enrolments.exams)}
        self._titles = Counter(enrolments.exam_names.values())
        self._known = {title: ids[name] for name, title in enrolments.exam_names.items() if self._titles[title] == 1}
        self._known |= ids

    def get(self, name: str) -> int | None:
        return self._known.get(name, self._known.get(unguarded(name)))

    def find(self, table: Table, row: int, name: str) -> int:
        if (exam := self.get(name)) is None:
            raise table.sheet.error(row, self.why_not(name))
        return exam

    def why_not(self, name: str) -> str:
        if name in self._titles:
            return f"{self._titles[name]} exams have the title {quoted(name)}; give the code"
        return f"unknown exam {quoted(name)}: nobody is enrolled in it{suggestion(name, self._known)}"


def suggestion(name: str, known: Iterable[str]) -> str:
    spelling = {loosely(other): other for other in known}
    close = difflib.get_close_matches(loosely(name), spelling, n=1, cutoff=0.75)
    return f". Did you mean {quoted(spelling[close[0]])}?" if close else ""
