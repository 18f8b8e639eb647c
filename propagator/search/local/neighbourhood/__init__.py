"""Large-neighbourhood search: which variables to set free, how to keep the others, and the search between."""
