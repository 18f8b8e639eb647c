"""What a timetable must satisfy and what it costs, in the user's terms. No model uses any of this."""
