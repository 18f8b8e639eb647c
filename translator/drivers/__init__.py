"""Searches that the model directs, each made of many runs: goals in order, Pareto fronts, and `on_restart`."""
