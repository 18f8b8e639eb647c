"""What propagation alone makes of a model's domains."""

from typing import final

from propagator.literals import LIMIT
from propagator.search import items
from translator import intsets
from translator.model import IntSet, Model, Variable
from translator.options import Options
from translator.planning.lowered import Lowered
from translator.presolve.pipeline import presolve


@final
class Root:
    def __init__(self, model: Model, options: Options) -> None:
        """Raises FlatZincError for a constraint that is unknown or has the wrong arguments."""
        lowered = Lowered(presolve(model, options), options, is_searched=False)
        self.context = lowered.context
        self.warnings = lowered.warnings
        self.is_consistent = lowered.engine.propagate()

    def domain(self, variable: Variable) -> IntSet | None:
        """The values left, with Booleans as 0 and 1, or None while a side is unbounded."""
        context = self.context
        engine = context.engine
        item = context.item(variable)
        if item < 0:
            return IntSet([items.low(engine, item), items.high(engine, item)])
        if not context.is_bounded(item):
            return None
        gone = [value for value, literal in context.sparse.get(item, {}).items() if engine.is_false(literal)]
        kept = intsets.complement(intsets.from_values(gone), -LIMIT, LIMIT)
        return IntSet(intsets.intersection(context.runs(item), kept))
