"""Reads a model as blocks, cells and violations, for ejection search."""
