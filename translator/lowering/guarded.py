"""Posting under a condition, so that a constraint is lowered by the same code whether it has one or not."""

from librt.vecs import vec
from mypy_extensions import i64

from propagator.constraints.equality import Equality
from propagator.constraints.exact_linear import ExactLinear
from propagator.constraints.linear import Linear
from propagator.constraints.linear_not_equal import LinearNotEqual
from propagator.constraints.precedence import Precedences
from propagator.engine import Engine
from propagator.learning.conditional import Conditional
from propagator.literals import ALWAYS, NEVER
from translator.lowering.space import Space


class GuardedSpace(Space):
    """Between `open_guard` and `close_guard`, what these methods post and every new propagator hold only if the guard
    is true. A domain then stays as it was, so code that relies on a narrower one must `confine` the view.
    """

    def __init__(self, engine: Engine) -> None:
        super().__init__(engine)
        self.guard: i64 = ALWAYS
        self.first_guarded: i64 = 0  # of the propagators
        self.conjunctions: dict[frozenset[int], int] = {}
        self.parts: dict[int, frozenset[int]] = {}  # of each of those

    def open_guard(self, guard: i64) -> None:
        self.guard = i64(ALWAYS) if self.engine.is_true(guard) else guard
        self.first_guarded = len(self.engine.queue.propagators)

    def close_guard(self) -> None:
        """Linear propagators have a condition of their own, into which `under` has put the guard."""
        engine = self.engine
        if self.guard != ALWAYS:
            for number in range(self.first_guarded, i64(len(engine.queue.propagators))):
                inner = engine.queue.propagators[number]
                if not isinstance(inner, (Linear, ExactLinear, LinearNotEqual, Equality, Precedences)):
                    Conditional(inner, self.guard).post(engine)
        self.guard = ALWAYS

    def under(self, condition: i64) -> i64:
        """The condition together with the guard."""
        return condition if self.guard == ALWAYS else self.all_of([self.guard, condition])

    def all_of(self, literals: list[int]) -> i64:
        engine = self.engine
        parts = frozenset([part for literal in literals for part in self.parts.get(literal, frozenset([literal]))])
        if any(engine.is_false(part) for part in parts):
            return NEVER
        parts = frozenset([part for part in parts if not engine.is_true(part)])
        if len(parts) <= 1:
            return min(parts) if parts else i64(ALWAYS)
        if parts not in self.conjunctions:
            whole = self.conjunctions[parts] = int(self.new_literal())
            self.parts[whole] = parts
            engine.add_clause(vec[i64]([whole] + [part ^ 1 for part in parts]))
            for part in parts:
                engine.add_implication(whole, part)
        return self.conjunctions[parts]

    def is_refuted(self) -> bool:
        """Whether the constraint in hand is known not to hold, so that there is no more to post."""
        return self.engine.infeasible or self.engine.is_false(self.guard)

    def require(self, held: bool) -> None:
        if not held:
            self.engine.add_implication(self.guard, NEVER)

    def add_clause(self, literals: vec[i64]) -> None:
        if self.guard != ALWAYS:
            literals = vec[i64]([int(literal) for literal in literals] + [int(self.guard ^ 1)])
        self.engine.add_clause(literals)

    def clause(self, literals: list[int]) -> None:
        self.add_clause(vec[i64](literals))

    def imply(self, condition: i64, consequence: i64) -> None:
        if self.guard == ALWAYS:
            self.engine.add_implication(condition, consequence)
        else:
            self.clause([condition ^ 1, consequence])

    def equate(self, first: i64, second: i64) -> None:
        self.imply(first, second)
        self.imply(second, first)

    def forbid(self, literal: i64) -> None:
        self.imply(literal, NEVER)

    def raise_bound(self, view: i64, value: int) -> None:
        if self.guard == ALWAYS:
            self.set_low(view, value)
        else:
            self.imply(ALWAYS, self.at_least(view, value))

    def restrict(self, view: i64, runs: list[int]) -> None:
        self.narrow_if(self.guard, view, runs)
