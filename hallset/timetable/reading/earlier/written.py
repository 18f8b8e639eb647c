"""A timetable as it was written, before any edit: what the sheets "by period" and "by room" show of it."""

from collections import defaultdict
from collections.abc import Mapping

from hallset.timetable.reading.formats.cells import whole_number
from hallset.timetable.reading.tables.table import Table

Cells = dict[str, str]


class Written:
    """Periods go by their numbers on those sheets, and exams and rooms by their names."""

    def __init__(self, tables: Mapping[str, Table]) -> None:
        by_period, by_room = (tables[title].rows if title in tables else [] for title in ("by period", "by room"))
        self.periods = {cells["period"]: cells for _, cells in by_period}
        self._rooms: defaultdict[str, list[Cells]] = defaultdict(list)
        for _, cells in by_room:
            self._rooms[cells["period"]].append(cells)

    def has_time(self, exam: str, time: Cells) -> bool:
        period = self.periods.get(time.get("period", ""))
        said = [time["period name"]] if time.get("period name") else [time.get("date", ""), time.get("start", "")]
        return period is not None and _lists(period, exam) and all(part in period["name"] for part in said)

    def loads(self, exam: str, period: str) -> dict[str, int]:
        """The exam's rooms, each with its students of all exams."""
        rooms = (cells for cells in self._rooms[period] if _lists(cells, exam))
        return {cells["room"]: whole_number(cells["students"]) or 0 for cells in rooms}


def _lists(cells: Cells, exam: str) -> bool:
    return f", {exam}, " in f", {cells['exams']}, "
