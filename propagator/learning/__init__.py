"""Clause learning: from a conflict to a clause, and which clauses to keep."""
