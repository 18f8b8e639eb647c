"""From a model to one that is easier to solve, and back for its solutions."""
