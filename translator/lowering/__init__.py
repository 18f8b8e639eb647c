"""From FlatZinc constraints to clauses and propagators, through the one table in `table.py`."""
