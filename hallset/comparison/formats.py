"""Findings as JSON and CSV, and what the stored formats share."""

import csv
import io
import json
from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import Any

from hallset.comparison.findings import Findings, Run, by_instance
from hallset.comparison.standings import Placing, Standings
from hallset.errors import HallsetError

FORMAT = "hallset-comparison"
VERSION = 2  # of the journal too. Version 1 lacks some fields, which have defaults


def as_json(findings: Findings) -> str:
    standings = Standings(findings)
    content = {
        "format": FORMAT,
        "version": VERSION,
        "model": findings.model,
        "standings": [asdict(row) for row in standings.table],
        "best": [asdict(best) for best in standings.bests.values()],
        "settings": findings.settings,
        "runs": [_row(run, standings) for run in findings.runs],
        "disagreements": [asdict(item) for item in findings.disagreements],
        "pending": findings.pending,
    }
    return json.dumps(content, indent=1) + "\n"


def as_csv(findings: Findings) -> str:
    """Columns are only ever added at the end, for programs that read them by position."""
    standings = Standings(findings)
    runs = findings.runs
    if findings.is_optimisation:
        runs = [run for group in by_instance(runs).values() for run in standings.ranked(group)]
    text = io.StringIO()
    columns = [column.name for column in (*fields(Run), *fields(Placing)) if column.name != "progress"]
    writer = csv.writer(text)
    writer.writerow(columns)
    writer.writerows([_cell(row[column]) for column in columns] for row in (_row(run, standings) for run in runs))
    return text.getvalue()


def check_format(header: Any, expected: str, path: Path) -> int:
    """Gives the version."""
    if not isinstance(header, dict) or header.get("format") != expected:
        raise HallsetError(f"{path} is not a {expected} file")
    if header.get("version") not in range(1, VERSION + 1):
        raise HallsetError(f"{path} has format version {header.get('version')}; it needs a newer Hallset")
    return int(header["version"])


def from_fields(kind: Any, values: dict[str, Any]) -> Any:
    """Fields that are derived, or that a later release added within this format version, are passed over."""
    return kind(**{column.name: values[column.name] for column in fields(kind) if column.name in values})


def read_run(values: dict[str, Any]) -> Run:
    run: Run = from_fields(Run, values)
    return replace(run, progress=tuple((seconds, objective) for seconds, objective in run.progress))


def _row(run: Run, standings: Standings) -> dict[str, Any]:
    return vars(run) | vars(standings.of(run))


def _cell(value: object) -> object:
    """A spreadsheet would run text that starts like a formula."""
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + value
    return value
