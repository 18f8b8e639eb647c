"""Counts of a sunflower's variables below each value, as variables of the engine.

Variables of one group are often interchangeable. A clause learnt over counts holds for all their permutations.
"""

from propagator.literals import ALWAYS, NEVER
from translator.lowering.context import Context
from translator.lowering.linear_expression import LinearExpression, difference, post_at_most, post_zero


def post_counts(context: Context, core: list[int], petals: list[list[int]], low: int, high: int) -> list[int]:
    """Gives, for each value from `low` to one past `high`, the number of core variables below it."""
    reserved = _prefix_counts(context, core, low, high)
    for petal in petals:
        counts = _prefix_counts(context, petal, low, high)
        for below in range(1, len(counts)):
            taken = LinearExpression(context, 0).add_view(1, reserved[below]).add_view(1, counts[below])
            post_at_most(taken, 1, below, ALWAYS)
            post_at_most(taken, -1, high + 1 - low - below - len(core) - len(petal), ALWAYS)
            post_at_most(taken.add_view(-1, reserved[below - 1]).add_view(-1, counts[below - 1]), 1, 1, ALWAYS)
    return reserved


def _prefix_counts(context: Context, views: list[int], low: int, high: int) -> list[int]:
    counts: list[int] = []
    for value in range(low, high + 2):
        least, most = max(0, len(views) - (high + 1 - value)), min(len(views), value - low)
        context.require(least <= most)
        count = context.new_view(least, max(least, most))
        total = LinearExpression(context, 0).add_view(-1, count)
        for view in views:
            total.add_literal(1, context.at_most(view, value - 1))
        post_zero(total, ALWAYS, NEVER)
        if counts:
            step = difference(context, count, counts[-1])
            post_at_most(step, 1, 1, ALWAYS)
            post_at_most(step, -1, 0, ALWAYS)
        counts.append(count)
    return counts
