"""From an instance to a timetable, through the MiniZinc models."""
