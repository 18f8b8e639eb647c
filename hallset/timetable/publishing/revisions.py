"""What calendars were sent out before, so that each event keeps its UID and its SEQUENCE rises only with a change.

The calendars themselves show that best. A workbook's sheet "calendar" keeps a digest of them, for when they are gone.
"""

import datetime
import hashlib
import io
import re
import uuid
import zipfile
import zlib
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from hallset.errors import HallsetError
from hallset.timetable.instance import Instance
from hallset.timetable.publishing.spreadsheets import Rows
from hallset.timetable.reading.earlier.stored import Stored
from hallset.timetable.reading.formats.cells import whole_number
from hallset.timetable.reading.formats.text import read_bytes
from hallset.timetable.reading.formats.workbook import MAX_UNPACKED_BYTES

WHOLE = "exams.ics"  # the calendar of all the exams
_OTHERS = "*"  # in a record, every student with no row of their own
_EPOCH = datetime.datetime(2025, 1, 1, tzinfo=datetime.UTC)  # earlier releases gave SEQUENCE in minutes from here
_SAME_SEASON = datetime.timedelta(30)  # a calendar whose exams are further from the sessions is another timetable's
_SUBSTANCE = re.compile(rb"(?m)^(?:SUMMARY|DTSTART|DTEND|LOCATION|STATUS)[:;].*\n(?:[ \t].*\n)*")
_CANCELLED = b"STATUS:CANCELLED\r\n"


class Sent(NamedTuple):
    sequence: int
    digest: str
    lines: bytes = b""  # known only from a calendar


class Revisions:
    def __init__(self, instance: Instance, stored: Stored | None, calendar: Path | None, *, cancels: bool) -> None:
        """With `cancels`, that calendar is surely of this timetable, so an event that is no more can be called off."""
        self._cancels = cancels
        self._filed = _read_calendars(calendar) if calendar else {}  # by calendar and UID
        self._recorded: defaultdict[str, dict[str, Sent]] = defaultdict(dict)  # by UID and calendar
        self._issued: defaultdict[str, dict[str, Sent]] = defaultdict(dict)  # likewise
        rows = stored.calendar if stored else []
        first = stored and stored.first_day or next((session.date for session in instance.sessions), None)
        found = self._series_of_file(instance, first) if first else None
        if found is None:
            self._filed = {}
        # The month that the sessions began in when the events were first made. It keeps terms apart.
        self.series = found or (rows[0]["series"] if rows else f"{first:%Y-%m}" if first else "")
        for cells in rows:
            if cells["series"] == self.series and (sequence := whole_number(cells["sequence"])) is not None:
                self._recorded[self.uid(cells["exam"])][cells["student"] or WHOLE] = Sent(sequence, cells["digest"])
        self.knows_file = found is not None
        self.is_blind = stored is not None and not (self._filed or self._recorded)
        seconds = int((datetime.datetime.now(datetime.UTC) - _EPOCH).total_seconds())
        self._first_sequence = max(0, seconds) if self.is_blind else 0

    def _series_of_file(self, instance: Instance, first: datetime.date) -> str | None:
        sent = self._filed.get(WHOLE) or next(iter(self._filed.values()), {})
        starts = [found[1].decode() for one in sent.values() if (found := re.search(rb"DTSTART.*:(\d{8})", one.lines))]
        last = max(first, *(session.date for session in instance.sessions))
        if not any(f"{first - _SAME_SEASON:%Y%m%d}" <= start <= f"{last + _SAME_SEASON:%Y%m%d}" for start in starts):
            return None
        months = (divmod(12 * first.year + first.month - 1 + step, 12) for step in sorted(range(-12, 13), key=abs))
        series = (f"{year}-{month + 1:02}" for year, month in months)
        return next((one for one in series if any(_uid(one, exam) in sent for exam in instance.exams)), None)

    def uid(self, exam: str) -> str:
        return _uid(self.series, exam)

    def calendars(self) -> set[str]:
        return set(self._filed if self._cancels else ())

    def issue(self, calendar: str, uid: str, lines: bytes) -> int:
        """The sequence number for an event with these lines. A student's first starts from that of the exam."""
        recorded, digest = self._recorded[uid], _digest(lines)
        others = None if calendar == WHOLE else recorded.get(_OTHERS)
        known = self._filed.get(calendar, {}).get(uid), recorded.get(calendar, others)
        if any(known):
            sequence = max(sent.sequence + (sent.digest != digest) for sent in known if sent)
        else:
            sequence = whole.sequence if (whole := self._issued[uid].get(WHOLE)) else self._first_sequence
        self._issued[uid][calendar] = Sent(sequence, digest)
        return sequence

    def cancelled(self, calendar: str, current: Container[str]) -> Iterator[tuple[str, bytes]]:
        for uid, sent in self._filed.get(calendar, {}).items():
            if uid not in current and self._cancels:
                yield uid, sent.lines.replace(_CANCELLED, b"") + _CANCELLED

    def record(self, instance: Instance, *, with_students: bool) -> Rows:
        """The sheet "calendar". It is empty if nothing was sent, and the series is the one that the sessions imply."""
        rows: Rows = []
        for exam in instance.exams if self.series else ():
            issued, recorded = self._issued[self.uid(exam)], self._recorded[self.uid(exam)]
            sent = issued if issued.keys() - {WHOLE} else recorded | issued
            own = {name: one for name, one in sent.items() if name != WHOLE}
            if own and not with_students:
                own = {
                    _OTHERS: max(own.values())._replace(digest=max(own.values()).digest * (len(set(own.values())) == 1))
                }
            elif own and _OTHERS not in own:
                usual = Counter(own.values()).most_common(1)[0][0]
                own = {_OTHERS: usual} | {name: one for name, one in own.items() if one != usual}
            events = ({"": sent[WHOLE]} if WHOLE in sent else {}) | own
            rows += [[exam, name, self.series, one.sequence, one.digest] for name, one in events.items()]
        if not rows and instance.sessions and self.series != f"{instance.sessions[0].date:%Y-%m}":
            rows = [[instance.exams[0], "", self.series, "", ""]]
        return [["exam", "student", "series", "sequence", "digest"], *rows] if rows else []


@lru_cache(maxsize=1 << 16)
def _uid(series: str, exam: str) -> str:
    return str(uuid.uuid5(uuid.NAMESPACE_OID, f"{series} {exam}"))


@lru_cache(maxsize=1 << 16)
def _digest(lines: bytes) -> str:
    unfolded = re.sub(rb"\r\n[ \t]", b"", lines).splitlines()
    return "d" + hashlib.sha256(b"\n".join(sorted(unfolded))).hexdigest()[:11]


def _read_calendars(path: Path) -> dict[str, dict[str, Sent]]:
    data = read_bytes(path)
    if not zipfile.is_zipfile(io.BytesIO(data)):
        return {WHOLE: _events(data)}
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise HallsetError(f"{path}: unpacks to more than the limit of {MAX_UNPACKED_BYTES // 1_000_000} MB")
            names = [name for name in archive.namelist() if re.fullmatch(r"exams\.ics|students/[^/\\]+\.ics", name)]
            return {name: _events(archive.read(name)) for name in names}
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError):
        raise HallsetError(
            f"{path}: damaged, so what was sent out cannot be read. Restore it, or move it away"
        ) from None


def _events(data: bytes) -> dict[str, Sent]:
    """These are our own files, and icalendar would take a minute over a university's."""
    events = {}
    for event in (
        data.replace(b"\r\n", b"\n").replace(b"\n", b"\r\n").split(b"\nBEGIN:VEVENT")[1:]
        if b"-//Hallset//" in data
        else ()
    ):
        uid, sequence = re.search(rb"\nUID:([\da-f-]{36})\r", event), re.search(rb"\nSEQUENCE:(\d{1,10})\r", event)
        if uid and sequence:
            lines = b"".join(_SUBSTANCE.findall(event))
            events[uid[1].decode()] = Sent(int(sequence[1]), _digest(lines), lines)
    return events


def file_names(students: Iterable[str]) -> dict[str, str]:
    """Each one's calendar in a .zip: safe on every system, and unlike the others even if case does not count."""
    names: dict[str, str] = {}
    used: set[str] = set()
    for student in students:
        stem = re.sub(r"[^\w .@-]|^[. -]|[. ]$", "_", student[:50])
        stem = "_" * bool(re.fullmatch(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?", stem)) + stem
        name, copies = stem, 1
        while name.casefold() in used:
            copies += 1
            name = f"{stem} ({copies})"
        used.add(name.casefold())
        names[student] = f"students/{name}.ics"
    return names
