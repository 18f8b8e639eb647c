"""How many failures each run of the search gets."""

from typing import final

from mypy_extensions import i64

from propagator.literals import NARROW
from propagator.parameters import FREE_RESTART_SCALE
from propagator.search.plan import CONSTANT, GEOMETRIC, LINEAR, LUBY, NO_RESTARTS, Plan


@final
class Restarts:
    def __init__(self, plan: Plan) -> None:
        is_ours = plan.restart_rule == NO_RESTARTS and plan.is_free
        self.rule = i64(LUBY) if is_ours else plan.restart_rule
        self.scale = FREE_RESTART_SCALE << (plan.worker % 3) if is_ours else max(plan.restart_scale, 1)
        self.base = max(plan.restart_base, 1.0)
        self.runs: i64 = 0
        self.growth = 1.0

    def next_allowance(self) -> i64:
        self.runs += 1
        if self.rule == CONSTANT:
            factor = 1.0
        elif self.rule == LINEAR:
            factor = float(self.runs)
        elif self.rule == LUBY:
            factor = float(luby(self.runs))
        elif self.rule == GEOMETRIC:
            factor = self.growth
            self.growth = min(self.growth * self.base, 1e18)
        else:
            return NARROW
        if self.runs & 255 == 0:
            factor *= float(self.runs >> 7)  # a rare, ever longer run lets even a constant schedule finish
        return int(min(factor * float(self.scale), 1e17))


def luby(index: i64) -> i64:
    """1, 1, 2, 1, 1, 2, 4, ... for index 1, 2, 3, ..."""
    while True:
        block: i64 = 1
        while 2 * block - 1 < index:
            block *= 2
        if index == 2 * block - 1:
            return block
        index -= block - 1
