"""The error that people see."""


class HallsetError(Exception):
    """A fault in the input or the installation. Its text is the whole message; the command line adds no traceback."""


class MissingSolverError(HallsetError):
    """The named solver is not installed."""
