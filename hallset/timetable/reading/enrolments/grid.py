"""One sheet as headings over rows of data, and what is found in it."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress, filterfalse, zip_longest
from operator import itemgetter

from hallset.errors import HallsetError
from hallset.timetable.reading import words
from hallset.timetable.reading.enrolments.content import first_few, split_values
from hallset.timetable.reading.formats.cells import (
    MAX_NAME_CHARACTERS,
    Named,
    Row,
    Sheet,
    Unreadable,
    at,
    fault,
    quoted,
)
from hallset.timetable.reading.furniture import is_furniture, may_be_furniture
from hallset.timetable.reading.headings import Heading, Role, heading
from hallset.timetable.wording import listed

Columns = tuple[int, ...]  # whose cells, joined, make one name

SETTLE = "--student-column and --exam-column, each with a heading or a position (3), or several (3-7, 3-)"


class Doubt(HallsetError):
    """A file can be read in more than one way, or in none that is known."""


class Grid:
    def __init__(self, sheet: Sheet, header: Row, start: int, above: int) -> None:
        """The data begins at `sheet.rows[start]`, and `above` rows come before the header."""
        self.sheet = sheet
        self.header = header
        self.above = sheet.rows[:above]
        self.start = start
        self.rows = sheet.rows[start:]
        self.numbers = sheet.numbers[start:]
        self.left_out: list[str] = []
        self.warnings: list[str] = []
        self._columns: dict[Columns, list[str]] = {}
        self._splits: dict[tuple[Columns, Columns], list[str]] = {}
        self.leave_out(sheet.numbers[:above], "the title")
        self._drop_furniture()

    def _drop_furniture(self) -> None:
        firsts = [row[0] or next(filter(None, row)) for row in self.rows]
        groups = set(firsts)
        repeats = {_spelling(row) for row in (*self.above, self.header)}
        openings = {spelling[0] for spelling in repeats if spelling}
        wordy = groups if any(map(str.isdigit, openings)) else filterfalse(str.isdigit, groups)
        suspects = {cell for cell in wordy if cell.casefold() in openings or may_be_furniture(cell)}
        if suspects:
            rows = [index for index, first in enumerate(firsts) if first in suspects]
            self.drop([index for index in rows if _spelling(self.rows[index]) in repeats], "repeated headings")
            firsts = [row[0] or next(filter(None, row)) for row in self.rows]
            rows = [index for index, first in enumerate(firsts) if first in suspects]
            rows = [index for index in rows if not self._is_namesake(index, firsts[index])]
            self.drop([index for index in rows if is_furniture(self.rows[index], groups)], "totals or footers")

        if len(self.rows) > 1 and self._ends_in_totals():
            self.drop([len(self.rows) - 1], "totals")

    def _is_namesake(self, index: int, first: str) -> bool:
        """Someone may be called Sum, and sit an exam whose code is a number, as in the row above."""
        if (
            first.casefold() not in ("sum", "count", "suma")
            or index == len(self.rows) - 1
            and self.rows[index - 1][0] != first
        ):
            return False
        near = self.rows[index - 1 if index else 1]
        return any(cell.isdigit() and at(near, column).isdigit() for column, cell in enumerate(self.rows[index]))

    def _ends_in_totals(self) -> bool:
        """Whether the last row is a total that was numbered along with the data, or counts the marks above it."""
        last = self.rows[-1]
        cells = [cell for cell in last if cell]
        if len(cells) > 2 and cells[0] == str(len(self.rows)) and cells[1].casefold() == "total":
            return is_furniture(cells[1:])
        if last[0] or len(cells) < 2 or not all(map(str.isdecimal, cells)) or set(cells) <= {"0", "1"}:
            return False
        counts = [(column, cell) for column, cell in enumerate(last) if cell][:3]
        return all(str(sum(at(row, c).casefold() in words.YES for row in self.rows[:-1])) == n for c, n in counts)

    def drop(self, indices: Collection[int], what: str) -> None:
        if not indices:
            return
        self.leave_out([self.numbers[index] for index in sorted(indices)], what)
        kept = [True] * len(self.rows)
        for index in indices:
            kept[index] = False
        self.rows, self.numbers = list(compress(self.rows, kept)), list(compress(self.numbers, kept))
        self._columns.clear()
        self._splits.clear()
        self.__dict__.pop("values", None)

    def leave_out(self, numbers: Sequence[int], what: str) -> None:
        if numbers:
            self.left_out.append(f"{what} in row{'s' * (len(numbers) > 1)} {listed(list(map(str, numbers)), 4)}")

    @cached_property
    def values(self) -> list[set[str]]:
        """The different values of each column."""
        width = max(len(self.header), max(map(len, self.rows), default=0))
        values: list[set[str]] = [set() for _ in range(width)]
        rows = sorted(self.rows, key=len)
        for start in range(0, len(rows), 200):
            for seen, cells in zip(values, zip_longest(*rows[start : start + 200], fillvalue=""), strict=False):
                seen.update(cells)
        for seen in values:
            seen.discard("")
        return values

    @cached_property
    def headings(self) -> list[Heading]:
        titles = map(self.title, range(len(self.values)))
        return [Heading(Role.DETAIL) if isinstance(title, Named) else heading(title) for title in titles]

    def filled(self, *roles: Role) -> list[int]:
        """The columns that hold something, and have a heading of one of these roles if any are given."""
        found = (column for column, values in enumerate(self.values) if values)
        return [column for column in found if not roles or self.headings[column].role in roles]

    def title(self, column: int) -> str:
        return at(self.header, column)

    def cells(self, *columns: int) -> list[str]:
        if columns not in self._columns:
            if len(columns) == 1:
                (column,) = columns
                try:
                    self._columns[columns] = list(map(itemgetter(column), self.rows))
                except IndexError:
                    self._columns[columns] = [row[column] if column < len(row) else "" for row in self.rows]
            else:
                parts = zip(*(self.cells(column) for column in columns), strict=True)
                self._columns[columns] = [" ".join(filter(None, cells)) for cells in parts]
        return self._columns[columns]

    def written_down(self, *columns: int) -> list[str]:
        """An empty cell or a ditto mark stands for the one above it."""
        last = ""
        return [last := last if not cell or cell in words.DITTO else cell for cell in self.cells(*columns)]

    def splits(self, key: Columns, other: Columns) -> list[str]:
        """The values of `key` that come with more than one of `other`."""
        if (key, other) not in self._splits:
            self._splits[key, other] = list(dict.fromkeys(split_values(self.cells(*key), self.cells(*other))))
        return self._splits[key, other]

    def is_unique(self, *columns: int) -> bool:
        """Whether no two rows have the same value."""
        cells = self.cells(*columns)
        different = self.distinct(*columns)
        return len(different) == len(cells) or len(different) == len(cells) - cells.count("")

    def distinct(self, *columns: int) -> set[str]:
        return self.values[columns[0]] if len(columns) == 1 else set(self.cells(*columns)) - {""}

    def check_readable(self, columns: Iterable[int], items: Mapping[str, list[str]] | None = None) -> None:
        """Where cells are lists, the limit on length is for their `items`."""
        for column in columns:
            values = self.values[column]
            if Unreadable not in map(type, values) and max(map(len, values), default=0) <= MAX_NAME_CHARACTERS:
                continue
            faulty = set(filter(fault, values))
            if items:
                faulty = {cell for cell in faulty if isinstance(cell, Unreadable) or any(map(fault, items[cell]))}
            if faulty:
                index = next(index for index, row in enumerate(self.rows) if at(row, column) in faulty)
                cause = fault(self.rows[index][column])
                raise self.sheet.error(self.numbers[index], f"the {self.label(column)} cell {cause}")

    def empty(self, index: int, key: "Key", beside: str) -> HallsetError:
        cause = f"the {self.label(*key.places[0])} cell is empty, beside {quoted(beside)}"
        return self.sheet.error(self.numbers[index], cause)

    def label(self, *columns: int) -> str:
        return " + ".join(quoted(self.title(c)) if self.title(c) else f"column {c + 1}" for c in columns)

    def doubt(self, cause: str, advice: str = SETTLE) -> Doubt:
        lines = [f"{self.sheet.place}: {cause}. Its columns are:"]
        shown = [column for column, values in enumerate(self.values) if values or self.title(column)]
        for column in shown[:15]:
            examples = ", ".join(quoted(cell[:30]) for cell in first_few(at(row, column) for row in self.rows))
            title = quoted(self.title(column)) if self.title(column) else "(no heading)"
            lines.append(f"  {column + 1:>2}  {title}: {examples or 'empty'}")
        if len(shown) > 15:
            lines.append(f"      and {len(shown) - 15:,} more")
        return Doubt("\n".join([*lines, f"To settle it, give {advice}"]))


def _spelling(row: Row) -> tuple[str, ...]:
    return tuple(cell.casefold() for cell in row if cell)


@dataclass(frozen=True)
class Key:
    """Where the students, or the exams, are."""

    places: tuple[Columns, ...]  # more than one if they run across the row
    names: Columns = ()  # for display, beside an id
    chosen: bool = False  # by the user

    @property
    def columns(self) -> list[int]:
        return [column for place in self.places for column in place]


@dataclass
class Found:
    """The enrolments of one sheet."""

    grid: Grid
    shape: str
    sources: str  # where the students and the exams were
    students: list[str]
    exams: list[str]  # one for each of those
    used: Collection[int]
    student_names: Collection[tuple[str, str]] = ()
    exam_names: Collection[tuple[str, str]] = ()
    is_long: bool = False  # it has a row for each enrolment
    plain: bool = False  # and is headed student,exam
    suspect: bool = False  # another reading may give each student more exams
    roster: bool = False  # the exam is named only by the sheet
    by_name: bool = False  # students are in order of name, not id
    notes: list[str] = field(default_factory=list)
    keys: tuple[Columns, Columns] = ((), ())  # the student that each row is about, and the exam, where it has one

    def left_out(self) -> list[str]:
        spare = [self.grid.label(column) for column in self.grid.filled() if column not in self.used]
        spare = [label.removeprefix("column ") for label in spare]
        return [*([f"column{'s' * (len(spare) > 1)} {listed(spare, 12)}"] if spare else []), *self.grid.left_out]
