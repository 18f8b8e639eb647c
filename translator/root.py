"""What propagation alone makes of a model's domains."""

from typing import final

from propagator.literals import LIMIT
from propagator.search import items
from translator import intsets
from translator.model.model import Model
from translator.model.variables import IntSet, Variable
from translator.options import Options
from translator.presolve.pipeline import presolve
from translator.searches.lowered import Lowered


@final
class Root:
    def __init__(self, model: Model, options: Options) -> None:
        """Raises FlatZincError for floats that integers do not determine."""
        lowered = Lowered(presolve(model, options.poll), options, is_searched=False)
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
