"""Finished runs, one JSON line each, saved as they come so that a campaign can resume."""

import json
import os
from dataclasses import asdict
from pathlib import Path

from hallset.comparison.execution import Record
from hallset.comparison.formats import VERSION, check_format, read_run
from hallset.errors import HallsetError
from hallset.files import write_atomically

FORMAT = "hallset-journal"
_HEADER = json.dumps({"format": FORMAT, "version": VERSION})


class Journal:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.records: dict[str, Record] = {}
        self._earlier: list[bytes] | None = None  # the lines of a file of an earlier version, until a run is added
        try:
            content = path.read_bytes() if path.exists() else b""
        except OSError as error:
            raise HallsetError(f"cannot read {path}: {error.strerror}") from None
        if not content:
            self._append(_HEADER)
            return
        header, *lines = content.splitlines()
        if check_format(_parsed(header), FORMAT, path) < VERSION:
            self._earlier = lines
        for line in map(_parsed, lines):
            if record := _record(line):  # anything else is what a crash left half written; that run is done again
                self.records[record.key] = record
        if not content.endswith(b"\n"):
            self._append("")

    def add(self, record: Record) -> None:
        if self._earlier is not None:
            write_atomically(self.path, b"\n".join([_HEADER.encode(), *self._earlier, b""]))
            self._earlier = None
        self._append(json.dumps(asdict(record)))
        self.records[record.key] = record

    def _append(self, line: str) -> None:
        try:
            with self.path.open("ab") as file:
                file.write(line.encode() + b"\n")
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            raise HallsetError(f"cannot write {self.path}: {error.strerror}") from None


def _parsed(line: bytes) -> object:
    try:
        return json.loads(line)
    except (ValueError, RecursionError):
        return None


def _record(line: object) -> Record | None:
    if not isinstance(line, dict):
        return None
    try:
        return Record(line["key"], read_run(line["run"]), line["solutions"], line["verdicts"])
    except (KeyError, TypeError, ValueError):
        return None
