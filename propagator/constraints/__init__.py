"""One file for each propagator, saying what it enforces, how strongly, and at what cost."""
