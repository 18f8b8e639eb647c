"""Branching, tree search, and the neighbourhood search that is interleaved with it."""
