"""Choices that change how a model is solved, and never what its solutions are."""

import os
from collections.abc import Callable
from typing import final


def _nothing() -> None:
    pass


@final
class Options:
    def __init__(self) -> None:
        self.learning = True
        self.overlap_detection = True
        self.free_search = False
        self.enumerating = False  # more than one solution of a satisfaction problem is wanted
        self.seed = 0
        self.worker = 0  # place in a portfolio; each place searches differently
        self.is_in_portfolio = False
        self.deadline = 0.0  # time.time() at which the caller will stop, or 0; it only paces the search
        self.head_starts = True  # without them, even the smallest model meets every search
        self.without = os.environ.get("HALLSET_WITHOUT", "").split(",")  # names from `searches/portfolio.py`
        # Called every few milliseconds from compiled loops, so that signal handlers run. It may raise or exit.
        self.poll: Callable[[], None] = _nothing
