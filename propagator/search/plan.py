"""What the model and the user ask of the search."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

# Which variable.
INPUT_ORDER: Final = 0
FIRST_FAIL: Final = 1
ANTI_FIRST_FAIL: Final = 2
SMALLEST: Final = 3
LARGEST: Final = 4
OCCURRENCE: Final = 5
MOST_CONSTRAINED: Final = 6
MAX_REGRET: Final = 7
DOM_W_DEG: Final = 8
IMPACT: Final = 9
RANDOM_ORDER: Final = 10

# Which value.
MINIMUM: Final = 0
MAXIMUM: Final = 1
MEDIAN: Final = 2
MIDDLE: Final = 3
RANDOM_VALUE: Final = 4
SPLIT: Final = 5
REVERSE_SPLIT: Final = 6
RANDOM_SPLIT: Final = 7
INTERVAL: Final = 8
NOT_MINIMUM: Final = 9
NOT_MAXIMUM: Final = 10
NOT_MEDIAN: Final = 11
NOT_RANDOM: Final = 12
PREFERRED: Final = 13  # the value in the best solution, or else the least
SUGGESTED: Final = 14  # a warm start: the phase's own values, passing over any that are gone

# When to restart.
NO_RESTARTS: Final = 0
CONSTANT: Final = 1
LINEAR: Final = 2
LUBY: Final = 3
GEOMETRIC: Final = 4

NO_GOAL: Final = -1


@final
class Phase:
    def __init__(self, items: vec[i64], variable_rule: i64, value_rule: i64) -> None:
        self.items = items
        self.variable_rule = variable_rule
        self.value_rule = value_rule
        self.values = vec[i64]()


@final
class Plan:
    def __init__(self) -> None:
        self.items = vec[i64]()  # a solution is the values of these
        self.outputs = vec[i64]()
        self.decisions = vec[i64]()  # those that the modeller declared
        self.degrees = vec[i64]()  # for each of `items`, the number of constraints on it
        self.phases: list[Phase] = []
        self.goal: i64 = NO_GOAL  # the view to maximise
        self.step: i64 = 1  # a better solution is better by at least this
        self.restart_rule: i64 = NO_RESTARTS
        self.restart_scale: i64 = 1
        self.restart_base = 1.0
        self.initial_activity = vec[i64]()  # literals for free search to start with
        self.best_high = vec[i64]()  # items whose greatest value suits the objective
        self.near_zero = vec[i64]()  # items to try at 0 first
        self.relaxed = vec[i64]()  # the items of relax_and_reconstruct, and the percentage to keep
        self.kept_percent: i64 = -1
        self.is_free = False
        self.is_enumerating = False
        self.has_head_starts = True  # without them every search joins at once, with short turns at first
        self.seed = 0
        self.worker: i64 = 0
        self.is_bounder = False  # as a worker, it starts by activity, and on the other side of a split
        self.wait_ratio = 1.0  # times that of the improving searches, once they have stopped paying
        self.bound_wait_ratio = 1.0  # times that of the searches for a bound
        self.deadline = 0.0

    def objective_value(self, solution: vec[i64]) -> i64:
        """The goal's value. When optimising, the last item is the goal's variable."""
        return -solution[-1] if self.goal & 1 else solution[-1]
