"""Cuts for the linear relaxation, each derived in exact integers."""
