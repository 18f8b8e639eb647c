"""`hallset.solve` and `hallset.explain`: MiniZinc models with Python's values going in and coming out."""
