"""At most one of some literals, on different Booleans, is true. Domain consistent; O(n) when one becomes true."""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.base import CHEAP, CONFLICT, DONE, Propagator
from propagator.engine import Engine
from propagator.reasons import by_literal
from propagator.store import Store


@final
class AtMostOne(Propagator):
    def __init__(self, literals: vec[i64]) -> None:
        super().__init__(CHEAP, vec[i64]())
        self.literals = literals

    def post(self, engine: Engine) -> None:
        engine.add(self)
        for literal in self.literals:
            engine.watch_true(literal, self, literal)

    def propagate(self, store: Store) -> bool:
        for literal in self.literals:
            if store.is_true(literal):
                return self.notify(store, literal) == DONE
        return True

    def notify(self, store: Store, hint: i64) -> i64:
        store.spend(len(self.literals))
        reason = by_literal(hint)
        for literal in self.literals:
            if literal != hint and not store.is_false(literal) and not store.assign(literal ^ 1, reason):
                return CONFLICT
        return DONE
