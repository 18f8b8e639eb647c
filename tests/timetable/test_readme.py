"""The README's way from a workbook to a published timetable."""

import re
import shlex
from pathlib import Path

import pytest

README = Path(__file__).resolve().parents[2] / "README.md"


def test_its_commands_work(hallset_command, tmp_path, monkeypatch):
    pytest.importorskip("icalendar")
    monkeypatch.chdir(tmp_path)
    section = README.read_text(encoding="utf-8").split("## From a spreadsheet to a timetable")[1].split("\n## ")[0]
    commands = [shlex.split(line) for line in re.findall(r"^    hallset (.*)", section, re.M)]
    for command in commands:
        # Any timetable will do here, however long this machine takes to find one.
        quick = ["--objective", "none", "--seconds", "600"] if command[0] == "timetable" else []
        assert hallset_command(*command, *quick)[0] == 0
    written = {"school.xlsx", "timetable.xlsx", "timetable.html", "calendars.zip", "revised.xlsx"}
    written |= {"public.html", "whom-to-tell.csv"}
    assert {path.name for path in tmp_path.iterdir()} == written
