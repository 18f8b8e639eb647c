"""Whether each run of free search follows the model's search or activity.

Activity mostly proves faster. But where the model's order suits the problem, as when it goes stage by stage, its
clauses span far fewer levels, and then it gets more of the runs.
"""

from typing import final

from mypy_extensions import i64

from propagator.parameters import (
    EVEN_GLUE_RATIO,
    GLUE_MEMORY,
    GLUE_RATIO_SPAN,
    MODEL_LEAST_SHARE,
    MODEL_MOST_SHARE,
    MODEL_SEEKING_SHARE,
)


@final
class Mean:
    def __init__(self) -> None:
        self.value = 0.0
        self.count: i64 = 0

    def add(self, number: i64) -> None:
        self.count = min(self.count + 1, GLUE_MEMORY)
        self.value += (float(number) - self.value) / float(self.count)


@final
class Alternation:
    def __init__(self, by_activity: bool) -> None:
        self.by_activity = by_activity
        self.is_proving = False
        self.model_glue = Mean()
        self.activity_glue = Mean()
        self.credit = 0.0  # runs that the model's search is owed

    def note(self, glue: i64) -> None:
        (self.activity_glue if self.by_activity else self.model_glue).add(glue)

    def next_run(self) -> None:
        ratio = self.activity_glue.value / self.model_glue.value if self.model_glue.value else 1.0
        least = MODEL_LEAST_SHARE if self.is_proving else MODEL_SEEKING_SHARE
        self.credit += min(MODEL_MOST_SHARE, max(least, (ratio - EVEN_GLUE_RATIO) / GLUE_RATIO_SPAN))
        self.by_activity = self.credit < 1.0
        self.credit %= 1.0
