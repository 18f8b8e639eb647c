"""Reads a model for the timetabling moves. The engine checks every result, so a misreading costs no answer."""
