"""Ejection search for networks of all-different, with a measure of violation for all other constraints."""
