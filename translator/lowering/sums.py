"""Linear expressions, and the cheapest way to post a relation on one."""

from math import gcd
from typing import Final, cast, final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.constraints.equality import Equality
from propagator.constraints.exact_linear import ExactLinear
from propagator.constraints.linear import Linear
from propagator.constraints.linear_not_equal import LinearNotEqual
from propagator.literals import ALWAYS, FALSE, NARROW, OPEN, TRUE
from translator.lowering.builder import Builder
from translator.model import Variable

MAX_INDICATORS: Final = 3


@final
class Sum:
    """constant + weighted views + weighted literals. Keys are even, and nothing in it was fixed when it was added."""

    def __init__(self, builder: Builder, constant: int) -> None:
        self.builder = builder
        self.constant = constant
        self.views: dict[int, int] = {}
        self.literals: dict[int, int] = {}

    def add(self, weight: int, argument: object) -> "Sum":
        if not isinstance(argument, Variable):
            self.constant += weight * cast(int, argument)
            return self
        item = self.builder.item(argument)
        return self.add_view(weight, item) if item >= 0 else self.add_literal(weight, ~item)

    def add_view(self, weight: int, view: i64) -> "Sum":
        engine = self.builder.engine
        engine.spend(16)
        if engine.is_fixed(view):
            self.constant += weight * int(engine.low[view])
        else:
            _accumulate(self.views, view & ~1, -weight if view & 1 else weight)
        return self

    def add_literal(self, weight: int, literal: i64) -> "Sum":
        self.builder.engine.spend(16)
        state = self.builder.engine.truth[literal]
        if state == TRUE or (state >= OPEN and literal & 1):
            self.constant += weight
        if state >= OPEN:
            _accumulate(self.literals, literal & ~1, -weight if literal & 1 else weight)
        return self

    def divisor(self) -> int:
        divisor = 0
        for terms in (self.views, self.literals):
            for weight in terms.values():
                if weight == 1 or weight == -1:
                    return 1
                divisor = gcd(divisor, weight)
        return divisor or 1

    def fits_machine_words(self) -> bool:
        builder = self.builder
        size = abs(self.constant)
        for view, weight in self.views.items():
            builder.engine.spend(4)
            size += abs(weight) * max(-builder.low(view), builder.high(view))
        for weight in self.literals.values():
            size += abs(weight)
        return size <= NARROW


def _accumulate(terms: dict[int, int], key: int, weight: int) -> None:
    weight += terms.get(key, 0)
    if weight:
        terms[key] = weight
    else:
        terms.pop(key, None)


def difference(builder: Builder, left: i64, right: i64, constant: int = 0) -> Sum:
    return Sum(builder, constant).add_view(1, left).add_view(-1, right)


def post_at_most(total: Sum, sign: int, limit: int, condition: i64) -> None:
    """condition -> sign * total <= limit."""
    builder = total.builder
    if builder.engine.truth[condition] == FALSE:
        return
    divisor = total.divisor()
    limit = (limit - sign * total.constant) // divisor
    views = vec[i64]()
    weights: list[int] = []
    least = most = 0
    for key, weight in total.views.items():
        view: i64 = key if sign * weight > 0 else key ^ 1
        builder.engine.spend(8)
        weight = abs(weight) // divisor
        views = append(views, view)
        weights.append(weight)
        least += weight * builder.low(view)
        most += weight * builder.high(view)
    flags: list[tuple[int, int]] = []
    for key, weight in total.literals.items():
        if sign * weight < 0:
            key ^= 1
            limit += abs(weight) // divisor
        flags.append((abs(weight) // divisor, key))
        most += abs(weight) // divisor
    if most <= limit:
        return
    if least > limit:
        builder.forbid(condition)
    elif len(views) == 1 and len(flags) <= 1:
        builder.imply(condition, builder.at_most(views[0], limit // weights[0]))
        for weight, literal in flags:
            builder.clause([condition ^ 1, literal ^ 1, builder.at_most(views[0], (limit - weight) // weights[0])])
    elif not len(views) and all(most - weight <= limit for weight, _ in flags):
        builder.clause([condition ^ 1, *[literal ^ 1 for _, literal in flags]])
    else:
        _post_propagator(total, weights, views, flags, limit, condition)


def _post_propagator(
    total: Sum, weights: list[int], views: vec[i64], flags: list[tuple[int, int]], limit: int, condition: i64
) -> None:
    builder = total.builder
    if not total.fits_machine_words():
        for weight, literal in flags:
            weights.append(weight)
            views = append(views, builder.indicator(literal))
        ExactLinear(weights, views, limit, condition).post(builder.engine)
    elif not flags and weights == [1, 1]:
        builder.precede(views[0], -limit, views[1] ^ 1, condition)
    else:
        if any(weight != flags[0][0] for weight, _ in flags):
            flags.sort(reverse=True)
        flag_weights = vec[i64]([weight for weight, _ in flags])
        literals = vec[i64]([literal for _, literal in flags])
        Linear(vec[i64](weights), views, flag_weights, literals, limit, condition).post(builder.engine)


def post_zero(total: Sum, equal: i64, unequal: i64) -> None:
    """equal -> total == 0, and unequal -> total != 0."""
    builder = total.builder
    divisor = total.divisor()
    if total.constant % divisor:
        builder.forbid(equal)
    elif len(total.views) + len(total.literals) <= 1:
        holds = _zero_literal(total)
        builder.imply(equal, holds)
        builder.imply(unequal, holds ^ 1)
    elif len(total.views) == 2 and not total.literals and _is_unit(total, divisor) and total.fits_machine_words():
        (left, left_weight), (right, right_weight) = total.views.items()
        gap = total.constant // left_weight
        _post_pair(builder, left, gap, right if left_weight != right_weight else right ^ 1, equal, unequal)
    else:
        post_at_most(total, 1, 0, equal)
        post_at_most(total, -1, 0, equal)
        if builder.engine.truth[unequal] != FALSE:
            _post_nonzero(total, unequal)


def _is_unit(total: Sum, divisor: int) -> bool:
    return all(abs(weight) == divisor for weight in total.views.values())


def _zero_literal(total: Sum) -> i64:
    for view, weight in total.views.items():
        return total.builder.equals(view, -total.constant // weight)
    for literal, weight in total.literals.items():
        if total.constant == 0 or total.constant == -weight:
            return literal ^ (total.constant == 0)
    return i64(total.constant != 0)


def _post_pair(builder: Builder, left: int, gap: int, right: int, equal: i64, unequal: i64) -> None:
    """On left + gap == right."""
    truth = builder.engine.truth
    if truth[equal] == TRUE:
        builder.forbid(unequal)
        pair = difference(builder, left, right, gap)
        post_at_most(pair, 1, 0, ALWAYS)
        post_at_most(pair, -1, 0, ALWAYS)
        builder.channels.append((left, gap, right))
        return
    if truth[unequal] != FALSE:
        builder.expect_values(left, 16)
        builder.expect_values(right, 16)
    if truth[unequal] != TRUE:
        Equality(left, gap, right, equal, unequal).post(builder.engine)
        return
    builder.forbid(equal)
    if gap or right & 1:
        builder.shifted_rivals.setdefault(left, []).append((right, gap))
        builder.shifted_rivals.setdefault(right, []).append((left, -gap))
    else:
        for rivals in (builder.rivals, builder.stated_rivals):
            rivals.setdefault(left, set()).add(right)
            rivals.setdefault(right, set()).add(left)


def _post_nonzero(total: Sum, condition: i64) -> None:
    builder = total.builder
    if len(total.literals) > MAX_INDICATORS or not total.fits_machine_words():
        below = builder.new_literal()
        above = builder.new_literal()
        builder.clause([condition ^ 1, below, above])
        post_at_most(total, 1, -1, below)
        post_at_most(total, -1, -1, above)
        return
    for view in total.views:
        builder.expect_values(view, 0)
    views = [*total.views, *[int(builder.indicator(literal)) for literal in total.literals]]
    weights = [*total.views.values(), *total.literals.values()]
    LinearNotEqual(vec[i64](weights), vec[i64](views), -total.constant, condition).post(builder.engine)
