"""The exam that a cell of another table refers to."""

import difflib
from collections import Counter

from hallset.timetable.instance import Enrolments
from hallset.timetable.reading.cells import loosely, quoted
from hallset.timetable.reading.tables import Table


class ExamLookup:
    """Finds an exam by its id, or by a title that no other exam has."""

    def __init__(self, enrolments: Enrolments) -> None:
        ids = {name: exam for exam, name in enumerate(enrolments.exams)}
        self._titles = Counter(enrolments.exam_names.values())
        self._known = {title: ids[name] for name, title in enrolments.exam_names.items() if self._titles[title] == 1}
        self._known |= ids

    def find(self, table: Table, row: int, name: str) -> int:
        if name in self._known:
            return self._known[name]
        if name in self._titles:
            raise table.sheet.error(row, f"{self._titles[name]} exams have the title {quoted(name)}; give the code")
        spelling = {loosely(other): other for other in self._known}
        close = difflib.get_close_matches(loosely(name), spelling, n=1, cutoff=0.75)
        suggestion = f". Did you mean {quoted(spelling[close[0]])}?" if close else ""
        raise table.sheet.error(row, f"unknown exam {quoted(name)}: nobody is enrolled in it{suggestion}")
