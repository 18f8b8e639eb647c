"""What the search should know of a model: its annotations, its objective, and its structure."""
