"""Finding MiniZinc and its solvers, and running them. Nothing here is public."""
