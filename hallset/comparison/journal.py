"""Finished runs, one JSON line each, saved as they come so that a campaign can resume."""

import json
import os
from dataclasses import asdict
from pathlib import Path

from hallset.comparison.execution import Record
from hallset.comparison.results import VERSION, Run, check_format, from_fields
from hallset.errors import HallsetError

FORMAT = "hallset-journal"


class Journal:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.records: dict[str, Record] = {}
        try:
            content = path.read_bytes() if path.exists() else b""
        except OSError as error:
            raise HallsetError(f"cannot read {path}: {error.strerror}") from None
        if not content:
            self._append(json.dumps({"format": FORMAT, "version": VERSION}))
            return
        header, *lines = map(_parsed, content.splitlines())
        check_format(header, FORMAT, path)
        for line in lines:
            if record := _record(line):  # anything else is what a crash left half written; that run is done again
                self.records[record.key] = record
        if not content.endswith(b"\n"):
            self._append("")

    def add(self, record: Record) -> None:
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
        return Record(line["key"], from_fields(Run, line["run"]), line["solutions"], line["verdicts"])
    except (KeyError, TypeError):
        return None
