"""A timetable that --out wrote, perhaps edited since."""
