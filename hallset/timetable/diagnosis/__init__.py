"""Why an instance has no timetable."""
