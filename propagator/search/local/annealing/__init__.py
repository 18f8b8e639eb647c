"""Local search on a model's structure: annealing for its costs, and weighted ejection for a first solution."""
