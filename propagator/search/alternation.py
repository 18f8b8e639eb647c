"""Whether each run of free search follows the model's search or activity.

Activity mostly proves faster. But where the model's order suits the problem, as when it goes stage by stage, its
clauses span far fewer levels, and then it gets more of the runs.
"""

from typing import Final, final

from mypy_extensions import i64

# Of the runs, for the model's search.
LEAST_SHARE: Final = 0.125
SEEKING_SHARE: Final = 0.34  # the least, while solutions are what is wanted
MOST_SHARE: Final = 0.6
# Activity's mean glue against the model's: where the share starts to rise, and how much more would make it whole.
EVEN_RATIO: Final = 1.6
RATIO_SPAN: Final = 3.0
MEMORY: Final = 4096  # clauses


@final
class Mean:
    def __init__(self) -> None:
        self.value = 0.0
        self.count: i64 = 0

    def add(self, number: i64) -> None:
        self.count = min(self.count + 1, MEMORY)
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
        least = LEAST_SHARE if self.is_proving else SEEKING_SHARE
        self.credit += min(MOST_SHARE, max(least, (ratio - EVEN_RATIO) / RATIO_SPAN))
        self.by_activity = self.credit < 1.0
        self.credit %= 1.0
