"""Rows that a report prints around its data: totals, page numbers, rules and signatures."""

import re
from collections.abc import Container

from hallset.timetable.reading import words
from hallset.timetable.reading.formats.cells import Row, Unreadable
from hallset.timetable.reading.headings import Role, heading

_FOOTER = re.compile(
    r"(?i)\W*((page|seite|página|pagina|стр)\W*\d.*|(printed|generated|exported|created|prepared|run|report|checked)"
    r"( (on|by|at|date|generated|from)\b|:|(?<=ed) \d).*|end of (the )?(report|list|data|file|table)\W*|continued\W*"
    r"|(notes?|source|signature|signed)\s*:.*|#\s.*)|[-=_*+ ]{3,}|```\w*"
)
_NUMBER = re.compile(r"[\d.,% ]+")
_COUNT = re.compile(r"(?i)\(?[\d,.]+ (students?|candidates?|exams?|courses?|rows?|records?|enrol+ments?)\b.{0,12}")
_TOTAL_OF = words.vocabulary(
    "for of in per no number rows records entries enrolments enrollments credits registrations"
)
# A quick test that most cells fail.
_MAY_BE = re.compile(r"(?i)[^\x00-\x7f]|[ :=_*+#`-]|^\D+$|^page")


def may_be_furniture(cell: str) -> bool:
    return bool(_MAY_BE.search(cell)) and bool(_FOOTER.fullmatch(cell) or _COUNT.fullmatch(cell) or _has_total(cell))


def _has_total(cell: str) -> bool:
    parts = cell.casefold().replace(":", " ").split()
    if not parts or cell.isascii() and words.TOTAL.isdisjoint(parts) and "total" not in cell.casefold():
        return False
    return any(words.folded(part) in words.TOTAL for part in (cell, parts[0], parts[-1]))


def is_total(cell: str, groups: Container[str] = ()) -> bool:
    """As "Total", "Total students: 30" or "ART1 Total" are, but not "Total Quality Management"."""
    if not _has_total(cell):
        return bool(_COUNT.fullmatch(cell))
    parts = [part for part in words.tokens(cell) if not part.isdigit()]
    if "".join(parts) in words.TOTAL or cell.rpartition(" ")[0] in groups or cell.partition(" ")[2] in groups:
        return True
    if len(parts) < 2 or parts[0] not in words.TOTAL:
        return False
    return parts[1] in _TOTAL_OF or heading(" ".join(parts[1:])).role is not Role.UNKNOWN


def is_furniture(row: Row, groups: Container[str] = ()) -> bool:
    """`groups` holds the values that a subtotal may be for."""
    first, *others = filter(None, row)
    if _FOOTER.fullmatch(first):
        return all(_FOOTER.fullmatch(cell) or re.fullmatch(r"[\d\W]+|.*\d:\d\d.*", cell) for cell in others)
    return is_total(first, groups) and all(
        _NUMBER.fullmatch(cell) or cell in words.NOTHING or isinstance(cell, Unreadable) or is_total(cell)
        for cell in others
    )
