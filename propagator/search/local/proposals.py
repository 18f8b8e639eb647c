"""From values that a local search proposes for some variables, to a whole solution that the engine has checked."""

from librt.vecs import vec
from mypy_extensions import i64

from propagator.literals import LIMIT, NARROW
from propagator.parameters import COMPLETION_FAILURES
from propagator.search.base import SOLVED
from propagator.search.complete.tree import Tree


def complete(tree: Tree, items: vec[i64], values: vec[i64], least: i64 = -LIMIT, *, descends: bool = False) -> vec[i64]:
    """Empty if the values break a constraint, or a short search finds none for the other variables.

    The goal must reach `least`. If it `descends`, it first takes the best value that propagation leaves it.
    """
    held = least == -LIMIT or tree.assume_goal(least)
    for position in range(i64(len(items))):
        held = held and tree.assume_value(items[position], values[position])
    if descends:
        held = held and tree.engine.propagate() and tree.assume_goal(tree.engine.high(tree.plan.goal))
    held = held and tree.search(NARROW, tree.failures + COMPLETION_FAILURES) == SOLVED
    solution = tree.solution() if held else vec[i64]()
    tree.retract()
    return solution
