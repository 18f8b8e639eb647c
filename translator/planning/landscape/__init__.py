"""Reads from a model what annealing can use. The engine checks every result, so a misreading costs no answer."""
