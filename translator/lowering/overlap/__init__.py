"""Reasoning across all-different groups, posted once all of them are known."""
