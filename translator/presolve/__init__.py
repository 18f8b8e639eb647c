"""From a model to one that is easier to solve, with a way back for solutions; and structure found in a model."""
