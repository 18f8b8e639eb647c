"""left * right == result, for numbers of any size. Interval reasoning, short of bounds consistency; O(1)."""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.base import CHEAP, Propagator
from propagator.engine import Engine
from propagator.exact import exact_high, exact_low, raise_exactly
from propagator.store import Store


@final
class Product(Propagator):
    def __init__(self, left: i64, right: i64, result: i64) -> None:
        super().__init__(CHEAP, vec[i64]([left, right, result]))

    def post(self, engine: Engine) -> None:
        engine.add(self)
        for view in self.scope:
            engine.watch_bounds(view, self)

    def propagate(self, store: Store) -> bool:
        store.spend(16)
        left = self.scope[0]
        right = self.scope[1]
        result = self.scope[2]
        if store.low(left) < 0 and store.high(left) <= 0:
            left ^= 1
            result ^= 1
        if store.low(right) < 0 and store.high(right) <= 0:
            right ^= 1
            result ^= 1
        if store.low(left) >= 0 and store.low(right) >= 0:
            return (
                _multiply_naturals(store, left, right, result)
                and _divide_naturals(store, left, right, result)
                and _divide_naturals(store, right, left, result)
            )
        for side in range(i64(2)):
            if not (
                _multiply(store, left ^ side, right, result ^ side)
                and _divide(store, left ^ side, right, result ^ side)
                and _divide(store, right ^ side, left, result ^ side)
            ):
                return False
        return True


def _multiply_naturals(store: Store, left: i64, right: i64, result: i64) -> bool:
    least = int(store.low(left)) * int(store.low(right))
    if least > int(store.low(result)):
        start = store.begin_reason()
        store.because_low(left, store.low(left))
        store.because_low(right, store.low(right))
        if not raise_exactly(store, result, least, start):
            return False
    most = exact_high(store, left) * exact_high(store, right)
    if most >= int(store.high(result)):
        return True
    start = store.begin_reason()
    store.because_low(left, 0)
    store.because_low(right, 0)
    store.because_high(left, store.high(left))
    store.because_high(right, store.high(right))
    return raise_exactly(store, result ^ 1, -most, start)


def _divide_naturals(store: Store, factor: i64, divisor: i64, result: i64) -> bool:
    largest = exact_high(store, divisor)
    if largest > 0 and int(store.low(factor)) * largest < int(store.low(result)):
        start = store.begin_reason()
        store.because_low(result, store.low(result))
        store.because_low(divisor, 0)
        store.because_high(divisor, store.high(divisor))
        if not raise_exactly(store, factor, -(-int(store.low(result)) // largest), start):
            return False
    smallest = int(store.low(divisor))
    ceiling = exact_high(store, result)
    if smallest == 0 or int(store.high(factor)) * smallest <= ceiling:
        return True
    start = store.begin_reason()
    store.because_high(result, store.high(result))
    store.because_low(divisor, store.low(divisor))
    return raise_exactly(store, factor ^ 1, -(ceiling // smallest), start)


def _multiply(store: Store, left: i64, right: i64, result: i64) -> bool:
    a, b = exact_low(store, left), exact_high(store, left)
    c, d = exact_low(store, right), exact_high(store, right)
    return _raise_from(store, result, min(min(a * c, a * d), min(b * c, b * d)), left, right)


def _divide(store: Store, factor: i64, divisor: i64, result: i64) -> bool:
    a, b = exact_low(store, result), exact_high(store, result)
    c, d = exact_low(store, divisor), exact_high(store, divisor)
    if c > 0 or d < 0:
        least = -max(max(-a // c, -a // d), max(-b // c, -b // d))
        return _raise_from(store, factor, least, divisor, result)
    if a <= 0 and b >= 0:
        return True
    if store.low(factor) == 0:
        return _raise_from(store, factor, 1, factor, result)
    return _raise_from(store, factor, min(a, -b), result, result)


def _raise_from(store: Store, view: i64, value: int, first: i64, second: i64) -> bool:
    if value <= int(store.low(view)):
        return True
    start = store.begin_reason()
    store.because_bounds(first)
    store.because_bounds(second)
    return raise_exactly(store, view, value, start)
