"""Which constraint gives each dependent variable its value, and an order in which those values can be worked out."""

from typing import Final, cast, final

from propagator.clock import Clock
from translator.model import Constraint, Variable
from translator.presolve.ties import FUNCTIONS, Ties

# Where the result stands, in constraints that have one.
RESULT_LAST: Final = {
    *FUNCTIONS,
    *"array_var_int_element array_var_bool_element array_bool_and array_bool_or bool_and bool_or bool_xor".split(),
    *"bool_eq_reif bool_le_reif bool_lt_reif bool_clause_reif int_plus bool_lin_eq".split(),
}
RESULT_FIRST: Final = ("array_int_maximum", "array_int_minimum")


@final
class Definitions:
    """Only roots are defined here. `order` has every constraint after those that define what it reads."""

    def __init__(self, constraints: list[Constraint], ties: Ties, clock: Clock) -> None:
        self.ties = ties
        self.results: dict[Constraint, list[Variable]] = {}
        self.defined: set[int] = set()
        self.order: list[Constraint] = []
        for is_equation in (False, True):
            for constraint in constraints:
                clock.spend(16)
                if (constraint.name == "int_lin_eq") == is_equation:
                    self._choose(constraint)
        self._sort(constraints, clock)

    def _choose(self, constraint: Constraint) -> None:
        name, args = constraint.name, constraint.args
        candidates: list[object] = []
        if name == "int_lin_eq":
            terms = zip(cast(list[int], args[0]), cast(list[object], args[1]), strict=True)
            candidates = [term for w, term in terms if abs(w) == 1 and isinstance(term, Variable) and term.introduced]
        elif name == "hallset_global_cardinality":
            candidates = cast(list[object], args[2])
        elif name == "hallset_bin_packing_load":
            candidates = cast(list[object], args[0])
        elif name in RESULT_FIRST:
            candidates = [args[0]]
        elif name in RESULT_LAST and has_result(constraint):
            candidates = [args[-1]]
        results: list[Variable] = []
        for candidate in reversed(candidates):
            if isinstance(candidate, Variable) and self.ties.root[candidate.index] == candidate.index:
                if candidate.index not in self.defined and not (results and name == "int_lin_eq"):
                    self.defined.add(candidate.index)
                    results.append(candidate)
        self.results[constraint] = results

    def _sort(self, constraints: list[Constraint], clock: Clock) -> None:
        """Where definitions form a circle, one of them is given up and stays as a plain constraint."""
        readers: dict[int, list[Constraint]] = {}
        unknown: dict[Constraint, int] = {}
        for constraint in constraints:
            roots = [self.ties.root[variable.index] for variable in constraint.variables()]
            clock.spend(16 + 8 * len(roots))
            for result in self.results[constraint]:
                roots.remove(result.index)
            inputs = {root for root in roots if root in self.defined}
            unknown[constraint] = len(inputs)
            for root in inputs:
                readers.setdefault(root, []).append(constraint)
        self.order = [constraint for constraint in constraints if not unknown[constraint]]
        done = 0
        for stuck in [*constraints, None]:
            while done < len(self.order):
                self._release(self.results[self.order[done]], readers, unknown)
                done += 1
            if stuck is not None and unknown[stuck]:
                given_up, self.results[stuck] = self.results[stuck], []
                self.defined.difference_update([result.index for result in given_up])
                self._release(given_up, readers, unknown)

    def _release(
        self, known: list[Variable], readers: dict[int, list[Constraint]], unknown: dict[Constraint, int]
    ) -> None:
        for variable in known:
            for reader in readers.get(variable.index, []):
                unknown[reader] -= 1
                if not unknown[reader]:
                    self.order.append(reader)


def has_result(constraint: Constraint) -> bool:
    """The connectives also come without one, and must then hold."""
    name, count = constraint.name, len(constraint.args)
    if name in ("array_bool_and", "array_bool_or"):
        return count == 2
    return count == 3 if name in ("bool_and", "bool_or", "bool_xor") else True
