"""A timetable under local search: who has which value and room, and what that costs."""
