"""Floats that only weigh integer decisions become integers that count a fixed fraction each."""
