"""Bounds for variables declared without, from a trial propagation, so that most can use machine arithmetic."""

from collections.abc import Callable
from typing import Final, final

from propagator.engine import Engine
from translator.lowering.context import UNSET, Context
from translator.lowering.passes import lower
from translator.model.global_records import Global
from translator.model.model import Model
from translator.model.records import Record

INFERENCE_POLLS: Final = 50


class _OutOfPolls(Exception):
    pass


@final
class _Budget:
    def __init__(self, poll: Callable[[], None]) -> None:
        self.outer = poll
        self.left = -1  # no limit yet

    def poll(self) -> None:
        self.outer()
        self.left -= 1
        if self.left == 0:
            raise _OutOfPolls


def bound_unbounded(model: Model, poll: Callable[[], None]) -> None:
    """Tightens the bounds that the model has for them."""
    unbounded = [variable for variable in model.variables if variable.domain is None and not variable.is_bool]
    if not unbounded:
        return
    budget = _Budget(poll)
    context = Context(Engine(budget.poll), model)
    context.engine.learning = False
    wanted = set(unbounded)
    relevant: list[Record] = []
    for record in model.constraints:
        context.engine.spend(16)
        if not isinstance(record, Global) and not wanted.isdisjoint(record.variables()):
            relevant.append(record)
    lower(context, relevant)
    budget.left = INFERENCE_POLLS + len(relevant) // 100
    try:
        context.engine.propagate()
    except _OutOfPolls:
        pass  # the bounds reached so far hold
    if context.engine.limit_reached:
        return
    bounds = dict(model.bounds)
    for variable in unbounded:
        item = context.items[variable.index]
        if context.engine.infeasible:
            bounds[variable.index] = (1, 0)
        elif item != UNSET:
            bounds[variable.index] = (context.low(item), context.high(item)) if item >= 0 else (0, 1)
    model.bounds = bounds
