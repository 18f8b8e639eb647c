"""Violation search, for a first timetable."""
