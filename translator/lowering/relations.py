"""Conditional bounds on one short sum, such as a difference of two start times, and what they say of each other.

Bounds alone would find that x + 3 <= y and y + 2 <= x conflict only by creeping, and then for those times only.
"""

from bisect import bisect_left
from typing import Final, final

from mypy_extensions import i64

from propagator.literals import ALWAYS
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
            self.space.equate(known, literal)
        return known is not None

    def post_conflicts(self) -> None:
        for form, own in self.limits.items():
            opposite = self.limits.get(tuple([(view ^ 1, weight) for view, weight in form]), {})
            limits = sorted(opposite)
            for limit, conditions in own.items():
                end = bisect_left(limits, -limit)
                rivals = [rival for other in limits[max(0, end - NEAREST) : end] for rival in opposite[other][:NEAREST]]
                self.space.engine.spend(32 + 16 * len(rivals) * len(conditions))
                for condition in conditions:
                    for rival in rivals:
                        if condition <= rival or len(limits) + len(own) > NEAREST or rival == ALWAYS:
                            self.space.imply(condition, rival ^ 1)
