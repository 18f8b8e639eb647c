"""From parts that cannot hold together to a minimal conflict among them."""

from collections.abc import Callable
from itertools import groupby

from hallset.explanation.oracle import Oracle
from hallset.explanation.parts import Part, Statement
from hallset.explanation.shrinking import Verdict, shrink

_BLOCKS = 32  # most parts of a small core are needed, and are best tried one by one


class Conflict:
    """At every moment, `parts` cannot hold together."""

    def __init__(self, core: list[Part], oracle: Oracle, on_smaller: Callable[[int], None] = lambda _: None) -> None:
        self.parts = core
        self.is_minimal = False
        self._oracle = oracle
        self._on_smaller = on_smaller
        self._needed: set[Part] = set()
        self._patience = 1

    def minimise(self, should_stop: Callable[[], bool]) -> None:
        """Questions that are left open come again with more patience, when the easy ones have made them smaller."""
        self._oracle.was_impatient = True
        while self._oracle.was_impatient and not self.is_minimal and not should_stop():
            self._oracle.was_impatient = False
            self.run_round(should_stop)

    def run_round(self, should_stop: Callable[[], bool]) -> None:
        """Whole statements go first, and then single parts."""
        by_statement = groupby(self.parts, lambda part: part.statement)
        statements = [statement for statement, parts in by_statement if self._needed.isdisjoint(parts)]
        if len({part.statement for part in self.parts}) > 1:
            shrink([[statement] for statement in statements], self._with_only(statements, should_stop), should_stop)
        doubtful = [part for part in self.parts if part not in self._needed]
        size = max(1, len(doubtful) // _BLOCKS) if len(doubtful) > _BLOCKS**2 else 1
        blocks = [doubtful[start : start + size] for start in range(0, len(doubtful), size)]
        settled = set(self._needed)
        _, self.is_minimal = shrink(blocks, lambda rest: self._ask({*settled, *rest}, should_stop), should_stop)
        self._patience *= 4

    def _with_only(
        self, statements: list[Statement], should_stop: Callable[[], bool]
    ) -> Callable[[list[Statement]], set[Statement] | Verdict]:
        def attempt(rest: list[Statement]) -> set[Statement] | Verdict:
            leaving = set(statements).difference(rest)
            verdict = self._ask({part for part in self.parts if part.statement not in leaving}, should_stop)
            return verdict if isinstance(verdict, Verdict) else {part.statement for part in verdict}

        return attempt

    def _ask(self, rest: set[Part], should_stop: Callable[[], bool]) -> list[Part] | Verdict:
        leaving = [part for part in self.parts if part not in rest]
        if self._needed.intersection(leaving):
            return Verdict.NEEDS_MORE
        verdict = self._oracle.ask([part for part in self.parts if part in rest], should_stop, self._patience)
        if not isinstance(verdict, Verdict):
            self.parts = verdict
            self._on_smaller(len(verdict))
        elif verdict is Verdict.NEEDS_MORE and len(leaving) == 1:
            self._needed.update(leaving)
        return verdict
