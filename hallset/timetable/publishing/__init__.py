"""A timetable as words, sheets, a page and calendars."""
