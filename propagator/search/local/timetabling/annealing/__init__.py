"""Simulated annealing, for a cheaper timetable."""
