"""The error that people see."""

BAD_INPUT = 2  # the exit code that goes with it


class HallsetError(Exception):
    """A fault in the input or the installation. Its text is the whole message; the command line adds no traceback."""


class MissingSolverError(HallsetError):
    """The named solver is not installed."""


class SolverFailedError(HallsetError):
    """The solver ended with an error of its own. The text repeats the last that it wrote on stderr."""
