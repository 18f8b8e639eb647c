"""A model as typed records, and the one table that makes them of FlatZinc calls."""
