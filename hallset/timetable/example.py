"""A made-up school, as one workbook that holds every table."""

import csv
import datetime

from hallset.resources import model_path
from hallset.timetable.publishing.spreadsheets import Rows, as_xlsx

_FIRST_DAY = datetime.date(2027, 6, 7)  # a Monday
_WEEKDAYS = (0, 1, 2, 3, 4, 7, 8, 9, 10, 11)
_MINUTES = {"Art": 140, "English": 120, "Maths": 120, "Music": 60, "French": 60, "Spanish": 60}
_NOTES = """\
enrolments: a row for each exam that a student sits. Only this sheet is needed; delete or hide any other.
sessions: when exams can be held. In time order, they are periods 1, 2, 3 and so on.
exams: how long each is. An exam goes only in a session that is long enough. "room", "date" and "start" may fix those.
rooms: exams may share a room, and one that is too large for any is split. "closed" lists days, sessions or periods.
rules: before, with (in the same period), not with, same day, and alone (in its room).
students: who needs extra time (25%, or minutes), or a certain room.
invigilators: who is away when, and the most duties that each may have. The sheet "rooms" says how many each room needs.
availability: the first and last day or period that an exam may take. An exam with no row may take any.
To make the timetable: hallset timetable THIS.xlsx --out timetable.xlsx --html timetable.html"""


def example_workbook() -> bytes:
    with (model_path("timetable_school") / "enrolments.csv").open(newline="", encoding="utf-8") as stream:
        enrolments: Rows = [list(row) for row in csv.reader(stream)]
    days = [(_FIRST_DAY + datetime.timedelta(offset)).isoformat() for offset in _WEEKDAYS]
    times = (("09:00", "12:00"), ("13:30", "15:30"))
    exams = sorted({str(exam) for _, exam in enrolments[1:]})
    sessions: Rows = [[day, start, end] for day in days for start, end in times]
    lengths: Rows = [[exam, _MINUTES.get(exam.split()[0], 90)] for exam in exams]
    staff: Rows = [[f"Invigilator {letter}", "", ""] for letter in "ABCDEF"]
    notes: Rows = [[line] for line in _NOTES.splitlines()]
    sheets: dict[str, Rows] = {
        "enrolments": enrolments,
        "sessions": [["date", "start", "end"], *sessions],
        "exams": [["exam", "minutes"], *lengths],
        "rooms": [
            ["room", "seats", "closed", "invigilators"],
            ["Main Hall", 50, days[4], 2],
            ["Gym", 40, f"{days[1]} 13:30; {days[6]} 13:30", 2],
            ["Library", 24, "", 1],
            ["Study", 4, "", 1],
        ],
        "rules": [
            ["exam", "rule", "other"],
            ["Maths 11", "before", "Physics 11"],
            ["French 10", "with", "French 11"],
            ["English 10", "not with", "Maths 11"],
            ["Art 10", "same day", "Art 11"],
            ["Music 10", "alone", ""],
            ["Music 11", "alone", ""],
        ],
        "students": [
            ["student", "extra time", "room"],
            ["002", "15 min", ""],
            ["017", "", "Study"],
            ["064", "25%", "Study"],
        ],
        "invigilators": [
            ["invigilator", "unavailable", "duties"],
            *staff,
            ["Invigilator G", "Fridays", ""],
            ["Invigilator H", days[0], 4],
        ],
        "availability": [["exam", "first", "last"], ["Maths 10", days[0], days[3]], ["Computing 11", days[5], ""]],
        "notes": [["What each sheet holds"], *notes],
    }
    return as_xlsx(sheets)
