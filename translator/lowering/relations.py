"""Conditional bounds on one short sum, such as a difference of two start times, and what they say of each other.

Bounds alone would find that x + 3 <= y and y + 2 <= x conflict only by creeping, and then for those times only.
"""

from bisect import bisect_left
from typing import Final, final

from mypy_extensions import i64

from translator.lowering.space import Space

Form = tuple[tuple[int, int], ...]  # views with positive weights, in order

MAX_TERMS: Final = 4
NEAREST: Final = 4  # of the bounds that conflict with one; where conditions are exact, the others follow from those


@final
class Relations:
    def __init__(self, space: Space) -> None:
        self.space = space
        self.limits: dict[Form, dict[int, list[int]]] = {}  # the conditions under which a form is at most each limit
        self.reified: dict[tuple[object, ...], int] = {}

    def note(self, form: Form, limit: int, condition: i64) -> None:
        self.limits.setdefault(form, {}).setdefault(limit, []).append(condition)

    def is_repeat(self, key: tuple[object, ...], literal: i64) -> bool:
        """Takes a literal that is true exactly when what the key stands for holds, and ties it to any earlier one."""
        known = self.reified.get(key)
        if known is None:
            self.reified[key] = literal
        else:
            self.space.tie(known, literal)
        return known is not None

    def is_repeated_bound(self, weights: dict[int, int], most: int, literal: i64) -> bool:
        """The same, for a sum of even views that is at most so much."""
        if not 1 < len(weights) <= MAX_TERMS:
            return False
        terms = sorted(weights.items())
        if terms[0][1] > 0:
            return self.is_repeat((tuple(terms), most), literal)
        return self.is_repeat((tuple([(view, -weight) for view, weight in terms]), -most - 1), literal ^ 1)

    def post_conflicts(self) -> None:
        pairs: set[tuple[int, int]] = set()
        for form, own in self.limits.items():
            opposite = self.limits.get(tuple([(view ^ 1, weight) for view, weight in form]), {})
            limits = sorted(opposite)
            for limit, conditions in own.items():
                end = bisect_left(limits, -limit)
                rivals = [rival for other in limits[max(0, end - NEAREST) : end] for rival in opposite[other][:NEAREST]]
                self.space.engine.spend(32 + 16 * len(rivals) * len(conditions))
                pairs.update([(min(one, rival), max(one, rival)) for one in conditions for rival in rivals])
        for one, rival in sorted(pairs):
            self.space.engine.add_implication(one, rival ^ 1)
        self.limits, self.reified = {}, {}  # for their memory
