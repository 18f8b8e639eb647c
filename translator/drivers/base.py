"""What a driver has in common with a `Problem`."""

from propagator.search.complete.tree import Tree
from translator.model.variables import Term, Variable
from translator.searches.lowered import Lowered


class Driver:
    def __init__(self, lowered: Lowered, tree: Tree, variable_count: int) -> None:
        self.lowered = lowered
        self.tree = tree
        self.variable_count = variable_count
        self.model = lowered.model
        self.warnings = self.model.warnings + lowered.warnings
        self.notes = lowered.overlaps.notes
        self.best: list[int] = []  # the last solution, by `Variable.index` in the presolved model
        self.doubt: str | None = None  # why its end proves nothing, unless that is a limit of the engine

    def next_solution(self) -> bool:
        raise NotImplementedError

    def is_exhaustive(self) -> bool:
        raise NotImplementedError

    def statistics(self) -> dict[str, int]:
        return {"nodes": self.tree.nodes, "failures": self.tree.failures}

    def values(self) -> list[int]:
        return self.model.original_values(list(self.best))[: self.variable_count]

    def values_of(self, variables: list[Variable]) -> list[int]:
        values = self.values()
        return [values[variable.index] for variable in variables]

    def value(self, term: Term) -> int:
        return self.best[term.index] if isinstance(term, Variable) else int(term)
