"""Reads a model for neighbourhood search. A variable's index is its position in the plan's items."""
