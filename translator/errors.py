"""The one error that bad FlatZinc raises."""


class FlatZincError(Exception):
    """A fault in the input. The caller knows the file and adds its name; line 0 means the file as a whole."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(f"line {line}: {cause}" if line else cause)
        self.line = line
        self.cause = cause
