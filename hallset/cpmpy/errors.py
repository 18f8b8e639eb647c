"""Errors that are Hallset's, and also of the kinds that CPMpy's tools catch."""

from cpmpy.exceptions import NotSupportedError

from hallset.errors import HallsetError


class BadArgumentError(HallsetError, ValueError):
    pass


class UnsupportedError(HallsetError, NotSupportedError):  # type: ignore[misc]
    pass
