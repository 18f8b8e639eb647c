"""A lasting solver that tells whether some parts can hold together."""

from collections.abc import Callable, Iterator
from functools import cached_property

from hallset.explanation.engine import Engine
from hallset.explanation.parts import Part
from hallset.explanation.reasons.distinct import clique_lemma
from hallset.explanation.reasons.facts import Facts
from hallset.explanation.shrinking import Verdict
from hallset.explanation.slicing import committed, sliced
from translator.model.model import Model
from translator.model.variables import Variable


class Oracle:
    def __init__(self, model: Model, guards: dict[Part, Variable], seed: int, poll: Callable[[], None]) -> None:
        """`poll` may raise, and then the oracle is of no more use."""
        self.model = model
        self.guards = guards
        self.seed = seed
        self.poll = poll
        self.solution: list[int] = []  # the last one
        self.was_impatient = False  # whether a question was left open that more patience might settle
        self._plain: tuple[list[Variable], Engine] | None = None

    @cached_property
    def engine(self) -> Engine:
        return Engine(self.model, self.seed, self.poll)

    def about(self, parts: list[Part]) -> "Oracle":
        """One for these parts alone. The engine would have to find a clique among them anew for each question."""
        model, guards = sliced(self.model, [self.guards[part] for part in parts], self.poll)
        oracle = Oracle(model, dict(zip(parts, guards, strict=True)), self.seed, self.poll)
        solver = oracle.engine.solver
        if lemma := clique_lemma(Facts(model, guards, self.poll), lambda: solver.new_variable(None, True, True)):
            solver.add(lemma)
        return oracle

    def decide(self, parts: list[Part], should_stop: Callable[[], bool]) -> list[Part] | Verdict:
        """Like `ask`, however long it takes."""
        patience = 1
        while True:
            self.was_impatient = False
            verdict = self.ask(parts, should_stop, patience)
            if verdict is not Verdict.UNDECIDED or not self.was_impatient or should_stop():
                return verdict
            patience *= 4

    def ask(self, parts: list[Part], should_stop: Callable[[], bool], patience: int) -> list[Part] | Verdict:
        """Some of the parts that cannot hold together, if there are any."""
        chosen = set(parts)
        on = [self.guards[part] for part in parts]
        off = [guard for part, guard in self.guards.items() if part not in chosen]
        assumptions = [(guard, True) for guard in on] + [(guard, False) for guard in off]
        if verdict := self._verdict(self.engine, self.engine.solutions(patience, should_stop, assumptions)):
            if verdict is Verdict.UNDECIDED and patience > 1 and not should_stop():
                return self._ask_plainly(on, off, should_stop, patience) or parts
            return verdict
        core = {guard for guard, _ in self.engine.solver.core()}
        return [part for part in parts if self.guards[part] in core]

    def _ask_plainly(
        self, on: list[Variable], off: list[Variable], should_stop: Callable[[], bool], patience: int
    ) -> Verdict | None:
        """Symmetry breaking and the linear relaxation need the parts as plain constraints, and so give no core."""
        if self._plain is None or self._plain[0] != on:
            self._plain = on, Engine(committed(self.model, on, off), self.seed, self.poll)
        return self._verdict(self._plain[1], self._plain[1].solutions(patience, should_stop))

    def _verdict(self, engine: Engine, solutions: Iterator[list[int]]) -> Verdict | None:
        """None if there is no solution."""
        if (solution := next(solutions, None)) is not None:
            self.solution = solution
            return Verdict.NEEDS_MORE
        self.was_impatient |= engine.was_stopped
        return None if engine.is_exhaustive else Verdict.UNDECIDED
