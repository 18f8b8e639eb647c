"""Reads a model as linear rows, for its relaxation. A constraint that is not understood is left out."""
