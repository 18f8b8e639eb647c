"""condition -> base ** exponent == result, for a fixed exponent that is odd or a base that is not negative.

The function then only rises. Bounds consistent, for numbers of any size; a root takes 64 steps of bisection.
"""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.base import CHEAP, Propagator
from propagator.engine import Engine
from propagator.exact import INFINITY, exact_high, exact_low, raise_exactly
from propagator.literals import LIMIT
from propagator.store import Store


@final
class Power(Propagator):
    def __init__(self, base: i64, exponent: int, result: i64, condition: i64) -> None:
        super().__init__(CHEAP, vec[i64]([base, result]))
        self.exponent = exponent
        self.condition = condition

    def post(self, engine: Engine) -> None:
        engine.add(self)
        for view in self.scope:
            engine.watch_bounds(view, self)
        engine.watch_true(self.condition, self)

    def propagate(self, store: Store) -> bool:
        store.spend(64)
        base = self.scope[0]
        result = self.scope[1]
        return self._tighten(store, base, result) and self._tighten(store, base ^ 1, result ^ 1)

    def _image(self, value: int) -> int:
        """The power with the sign of its base, which mirrors as views do."""
        size: int = abs(value) ** self.exponent
        return size if value >= 0 else -size

    def _tighten(self, store: Store, base: i64, result: i64) -> bool:
        if store.is_false(self.condition):
            return True
        least = exact_low(store, base)
        image = -INFINITY if least == -INFINITY else self._image(least)
        start = store.begin_reason()
        if image > int(store.low(result)):
            ceiling = exact_high(store, result)
            if ceiling != INFINITY and image > ceiling:
                store.because_low(base, store.low(base))
                store.because_high(result, store.high(result))
                return store.assign(self.condition ^ 1, store.reason(start))
            if store.is_true(self.condition):
                store.because_low(base, store.low(base))
                store.because(self.condition)
                return raise_exactly(store, result, image, start)
        elif store.is_true(self.condition) and image < exact_low(store, result):
            store.because_low(result, store.low(result))
            store.because(self.condition)
            return store.set_low(base, self._root(store.low(result)), store.reason(start))
        return True

    def _root(self, value: int) -> int:
        """The least base whose image reaches `value`."""
        low, high = -LIMIT, LIMIT
        while low < high:
            middle = (low + high) // 2
            if self._image(middle) >= value:
                high = middle
            else:
                low = middle + 1
        return low
