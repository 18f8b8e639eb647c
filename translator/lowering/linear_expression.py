"""Linear expressions, and the cheapest way to post a relation on one."""

from math import gcd
from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.constraints.at_most_one import AtMostOne
from propagator.constraints.equality import Equality
from propagator.constraints.exact_linear import ExactLinear
from propagator.constraints.linear_not_equal import LinearNotEqual
from propagator.constraints.long_linear import linear
from propagator.literals import ALWAYS, FALSE, NARROW, NEVER, OPEN, TRUE
from propagator.vectors import unzipped
from translator import intsets
from translator.lowering.context import Context
from translator.lowering.relations import MAX_TERMS
from translator.model.variables import Term, Variable

MAX_INDICATORS: Final = 3


@final
class LinearExpression:
    """constant + weighted views + weighted literals. Keys are even, and nothing in it was fixed when it was added."""

    def __init__(self, context: Context, constant: int) -> None:
        self.context = context
        self.constant = constant
        self.views: dict[int, int] = {}
        self.literals: dict[int, int] = {}

    def add(self, weight: int, term: Term) -> "LinearExpression":
        if not isinstance(term, Variable):
            self.constant += weight * term
            return self
        item = self.context.item(term)
        return self.add_view(weight, item) if item >= 0 else self.add_literal(weight, ~item)

    def add_view(self, weight: int, view: i64) -> "LinearExpression":
        engine = self.context.engine
        engine.spend(16)
        if engine.is_fixed(view):
            self.constant += weight * int(engine.lows[view])
        else:
            _accumulate(self.views, view & ~1, -weight if view & 1 else weight)
        return self

    def add_literal(self, weight: int, literal: i64) -> "LinearExpression":
        self.context.engine.spend(16)
        state = self.context.engine.truth[literal]
        if state == TRUE or (state >= OPEN and literal & 1):
            self.constant += weight
        if state >= OPEN:
            _accumulate(self.literals, literal & ~1, -weight if literal & 1 else weight)
        return self

    def in_literals(self) -> "LinearExpression":
        """The same, with a literal for each view if they all have two values. It may then make a clause."""
        context = self.context
        if not self.views or len(self.views) + len(self.literals) < 3 or any(context.width(v) != 2 for v in self.views):
            return self
        other = LinearExpression(context, self.constant)
        other.literals = dict(self.literals)
        for view, weight in self.views.items():
            other.constant += weight * context.low(view)
            other.add_literal(weight, context.at_least(view, context.high(view)))
        return other

    def divisor(self) -> int:
        divisor = 0
        for terms in (self.views, self.literals):
            for weight in terms.values():
                if weight == 1 or weight == -1:
                    return 1
                divisor = gcd(divisor, weight)
        return divisor or 1

    def fits_machine_words(self) -> bool:
        return self.size() <= NARROW

    def size(self) -> int:
        """The most that any part of it can come to."""
        context = self.context
        size = abs(self.constant)
        for view, weight in self.views.items():
            context.engine.spend(4)
            size += abs(weight) * max(-context.low(view), context.high(view))
        for weight in self.literals.values():
            size += abs(weight)
        return size


def _accumulate(terms: dict[int, int], key: int, weight: int) -> None:
    weight += terms.get(key, 0)
    if weight:
        terms[key] = weight
    else:
        terms.pop(key, None)


def difference(context: Context, left: i64, right: i64, constant: int = 0) -> LinearExpression:
    return LinearExpression(context, constant).add_view(1, left).add_view(-1, right)


def post_at_most(total: LinearExpression, sign: int, limit: int, condition: i64) -> None:
    """condition -> sign * total <= limit."""
    context = total.context
    condition = context.under(condition)
    if context.engine.truth[condition] == FALSE:
        return
    total = total.in_literals()
    divisor = total.divisor()
    limit = (limit - sign * total.constant) // divisor
    views = vec[i64]()
    weights: list[int] = []
    least = most = 0
    for key, weight in total.views.items():
        view: i64 = key if sign * weight > 0 else key ^ 1
        context.engine.spend(8)
        weight = abs(weight) // divisor
        views = append(views, view)
        weights.append(weight)
        least += weight * context.low(view)
        most += weight * context.high(view)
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
        context.forbid(condition)
    elif len(views) == 1 and len(flags) <= 1:
        context.imply(condition, context.at_most(views[0], limit // weights[0]))
        for weight, literal in flags:
            context.clause([condition ^ 1, literal ^ 1, context.at_most(views[0], (limit - weight) // weights[0])])
    elif not len(views) and all(most - weight <= limit for weight, _ in flags):
        context.clause([condition ^ 1, *[literal ^ 1 for _, literal in flags]])
    else:
        if not flags and len(views) <= MAX_TERMS:
            form = sorted([(int(views[place]), weights[place]) for place in range(len(weights))])
            context.relations.note(tuple(form), limit, condition)
        _post_propagator(total, weights, views, flags, limit, condition)


def _post_propagator(
    total: LinearExpression,
    weights: list[int],
    views: vec[i64],
    flags: list[tuple[int, int]],
    limit: int,
    condition: i64,
) -> None:
    context = total.context
    if not total.fits_machine_words():
        for weight, literal in flags:
            weights.append(weight)
            views = append(views, context.indicator(literal))
        ExactLinear(weights, views, limit, condition).post(context.engine)
    elif not flags and weights == [1, 1]:
        context.precede(views[0], -limit, views[1] ^ 1, condition)
    else:
        if any(weight != flags[0][0] for weight, _ in flags):
            flags.sort(reverse=True)
        flag_weights, literals = unzipped(flags)
        is_choice = not weights and len(flags) > 1 and flags[0][0] <= limit < flags[-1][0] + flags[-2][0]
        if is_choice and condition == ALWAYS:
            AtMostOne(literals).post(context.engine)
        else:
            linear(vec[i64](weights), views, flag_weights, literals, limit, condition).post(context.engine)


def post_zero(total: LinearExpression, equal: i64, unequal: i64) -> None:
    """equal -> total == 0, and unequal -> total != 0."""
    context = total.context
    equal, unequal = context.under(equal), context.under(unequal)
    divisor = total.divisor()
    if total.constant % divisor:
        context.forbid(equal)
    elif len(total.views) + len(total.literals) <= 1:
        holds = _zero_literal(total)
        context.imply(equal, holds)
        context.imply(unequal, holds ^ 1)
    elif len(total.views) == 2 and not total.literals and _is_unit(total, divisor) and total.fits_machine_words():
        (left, left_weight), (right, right_weight) = total.views.items()
        gap = total.constant // left_weight
        _post_pair(context, left, gap, right if left_weight != right_weight else right ^ 1, equal, unequal)
    else:
        post_at_most(total, 1, 0, equal)
        post_at_most(total, -1, 0, equal)
        if context.engine.truth[unequal] != FALSE:
            _post_nonzero(total, unequal)


def _is_unit(total: LinearExpression, divisor: int) -> bool:
    return all(abs(weight) == divisor for weight in total.views.values())


def _zero_literal(total: LinearExpression) -> i64:
    for view, weight in total.views.items():
        return total.context.equals(view, -total.constant // weight)
    for literal, weight in total.literals.items():
        if total.constant == 0 or total.constant == -weight:
            return literal ^ (total.constant == 0)
    return i64(total.constant != 0)


def _post_pair(context: Context, left: int, gap: int, right: int, equal: i64, unequal: i64) -> None:
    """On left + gap == right."""
    truth = context.engine.truth
    if truth[equal] == TRUE:
        context.forbid(unequal)
        pair = difference(context, left, right, gap)
        post_at_most(pair, 1, 0, ALWAYS)
        post_at_most(pair, -1, 0, ALWAYS)
        context.channels.append((left, gap, right))
        return
    if truth[unequal] != FALSE:
        context.expect_values(left, 16)
        context.expect_values(right, 16)
    if truth[unequal] != TRUE:
        _post_equality(context, left, gap, right, equal, unequal)
        return
    context.forbid(equal)
    context.network.add_disequality(left, gap, right)


def _post_equality(context: Context, left: int, gap: int, right: int, equal: i64, unequal: i64) -> None:
    if left > right:
        left, gap, right = (right ^ 1, gap, left ^ 1) if right & 1 else (right, -gap, left)
    if equal == unequal ^ 1 and context.relations.is_repeat((left, gap, right), equal):
        return
    Equality(left, gap, right, equal, unequal).post(context.engine)
    if not context.engine.is_false(equal):
        context.links.append((left, gap, right, equal))
        context.relations.note(((left, 1), (right ^ 1, 1)), -gap, equal)
        context.relations.note(((left ^ 1, 1), (right, 1)), gap, equal)


def _post_nonzero(total: LinearExpression, condition: i64) -> None:
    context = total.context
    if len(total.literals) > MAX_INDICATORS or not total.fits_machine_words():
        below = context.new_literal()
        above = context.new_literal()
        context.clause([condition ^ 1, below, above])
        post_at_most(total, 1, -1, below)
        post_at_most(total, -1, -1, above)
        return
    for view in total.views:
        context.expect_values(view, 0)
    views = [*total.views, *[int(context.indicator(literal)) for literal in total.literals]]
    weights = [*total.views.values(), *total.literals.values()]
    LinearNotEqual(vec[i64](weights), vec[i64](views), -total.constant, condition).post(context.engine)


def confine(context: Context, view: i64, runs: list[int]) -> i64:
    """A view that has none but these values, and that the even view equals. Only under a guard can it be another."""
    if context.guard == ALWAYS:
        context.narrow(view, runs)
        return view
    present = context.runs(view) if context.is_bounded(view) else [context.low(view), context.high(view)]
    runs = intsets.intersection(runs, present)
    context.restrict(view, runs)
    if runs == present or not runs:
        return view
    copy = context.new_view(runs[0], runs[-1])
    context.narrow(copy, runs)
    post_zero(difference(context, view, copy), ALWAYS, NEVER)
    return copy
