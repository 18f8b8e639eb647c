"""Searches that work on the bound of the objective, on the tree of the complete search."""
