"""Calendars across re-plans, and what earlier releases wrote."""

import datetime
import shutil
import zipfile
from pathlib import Path

import icalendar
import pytest

DATA = Path(__file__).parent / "data"  # each release's files are of the college's sound timetable
MOVED = "exam,period / Mus,3"


def events(path):
    """By calendar and exam."""
    if path.endswith(".zip"):
        with zipfile.ZipFile(path) as archive:
            files = {Path(name).stem: archive.read(name) for name in archive.namelist()}
    else:
        files = {"exams": Path(path).read_bytes()}
    return {
        (name, event["summary"].removeprefix("Exam: ")): event
        for name, data in files.items()
        for event in icalendar.Calendar.from_ical(data).walk("VEVENT")
    }


def risen(before, after):
    both = before.keys() & after.keys()
    assert both and all(before[key]["uid"] == after[key]["uid"] for key in both)
    assert all(before[key]["sequence"] <= after[key]["sequence"] for key in both)
    return {key for key in both if before[key]["sequence"] < after[key]["sequence"]}


@pytest.fixture
def earlier_start(two_days):
    return two_days + " / 2027-05-31,9:00,12:00"


def test_a_first_calendar_starts_at_zero_and_shows_arrangements(timetable, college):
    tables = {
        "exams": "exam,minutes,date,start / Mus,60,2027-06-07,9:00",
        "students": "student,extra time,room / C8,25%,Den",
    }
    timetable(*college(**tables), "--objective", "none", "--ics", "new.zip")
    found = events("new.zip")
    own = found["C8", "Mus"]
    assert {event["sequence"] for event in found.values()} == {0}
    assert (own.duration, own["location"]) == (datetime.timedelta(minutes=75), "Den")
    assert own["description"] == "Seat 1. Extra time: 25%." and found["exams", "Mus"].duration.seconds == 3600


@pytest.mark.parametrize("known_from", ["the same file", "--sent", "the workbook"])
def test_only_what_changed_is_revised(timetable, college, published, known_from):
    before, target = events("sent.zip"), "sent.zip" if known_from == "the same file" else "new.zip"
    earlier = college.sound if known_from != "the workbook" else None
    arguments = college(
        availability=MOVED, students="student,exam,room / C2,Law,Den", **({"replan": earlier} if earlier else {})
    )
    options = ["--sent", "sent.zip"] if known_from == "--sent" else [] if earlier else ["--replan", "old.xlsx"]
    assert timetable(*arguments, *options, "--ics", target).status == 0
    assert risen(before, events(target)) == {("exams", "Mus"), ("C8", "Mus"), ("exams", "Law"), ("C2", "Law")}


def test_the_workbook_carries_the_revisions_through_a_run_with_no_calendar(
    timetable, college, published, earlier_start
):
    timetable(*college(sessions=earlier_start), "--replan", "old.xlsx", "--out", "next.xlsx")
    timetable(*college(sessions=earlier_start), "--check", "next.xlsx", "--ics", "new.zip")
    assert risen(events("sent.zip"), events("new.zip")) == set()


def test_what_is_no_more_is_cancelled(timetable, college, published):
    before = events("sent.zip")
    timetable(*college(gone=["C8"]), "--replan", "old.xlsx", "--ics", "sent.zip")
    after = events("sent.zip")
    cancelled = {key for key, event in after.items() if event.get("status") == "CANCELLED"}
    assert cancelled == risen(before, after) == {("exams", "Mus"), ("C8", "Mus")}


def test_another_terms_calendar_is_not_taken_over(timetable, college, published, two_days):
    before, arguments = events("sent.zip"), college(sessions=two_days.replace("-06-", "-12-"), check=college.sound)
    assert timetable(*arguments, "--ics", "new.zip", "--sent", "sent.zip").status == 2
    timetable(*arguments, "--ics", "sent.zip")
    assert {event["uid"] for event in before.values()}.isdisjoint(event["uid"] for event in events("sent.zip").values())


@pytest.mark.parametrize("sent", ["0ce5ad2.ics", "0ce5ad2.zip"])
def test_calendars_of_an_earlier_release_are_updated(timetable, college, earlier_start, sent):
    arguments = college(sessions=earlier_start, availability="exam,date,start / Mus,2027-06-08,9:00")
    shutil.copy(DATA / sent, sent)
    before = events(sent)
    assert timetable(*arguments, "--replan", DATA / "0ce5ad2.xlsx", "--ics", sent).status == 0
    assert risen(before, events(sent)) == {key for key in before if key[1] == "Mus"}


@pytest.mark.parametrize("earlier", ["0ce5ad2.xlsx", "0ce5ad2.csv"])
def test_they_are_updated_even_if_the_file_is_lost(timetable, college, earlier_start, earlier):
    before = events(str(DATA / "0ce5ad2.zip"))
    ran = timetable(*college(sessions=earlier_start), "--replan", DATA / earlier, "--ics", "new.zip")
    after = events("new.zip")
    assert {key: event["uid"] for key, event in before.items()} == {key: event["uid"] for key, event in after.items()}
    minutes = (datetime.datetime.now() - datetime.datetime(2025, 1, 2)) // datetime.timedelta(minutes=1)
    assert min(event["sequence"] for event in after.values()) > minutes and "give --sent" in ran.err


@pytest.mark.parametrize("earlier", ["0a02ea9.xlsx", "0a02ea9.csv", "0ce5ad2.xlsx", "0ce5ad2.csv"])
def test_timetables_of_earlier_releases_check_and_replan(timetable, college, earlier):
    enrolments, *tables = college()
    arguments = [enrolments, *(tables if earlier.startswith("0ce5ad2") else ["--periods", 4])]
    ran = timetable(*arguments, "--check", DATA / earlier)
    assert ran.status == 0 and "warning" not in ran.err
    assert "Exams moved: 0 (proved the fewest).\n" in timetable(*arguments, "--replan", DATA / earlier).out
