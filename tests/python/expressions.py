"""Random expressions of CPMpy, each with a meaning of its own that owes nothing to CPMpy or to Hallset."""

import operator
from functools import reduce
from itertools import combinations, pairwise, product

import cpmpy as cp
import numpy as np
from cpmpy.expressions.core import Comparison, Operator

from hallset.cpmpy import OverlappingAllDifferent

COMPARISONS = {
    "==": operator.eq,
    "!=": operator.ne,
    "<=": operator.le,
    "<": operator.lt,
    ">=": operator.ge,
    ">": operator.gt,
}
MOVES = [("a", 0, "a"), ("a", 1, "b"), ("b", -1, "a"), ("b", 2, "b"), ("b", 0, "c")]
PATHS = [("r", 0, "p"), ("r", 2, "q"), ("p", 1, "t"), ("q", 0, "t"), ("q", 1, "t")]


def quotient(a, b):
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


def entry(values, index):
    return {place: value for place, value in enumerate(values)}[index]


def differ(values):
    return len(set(values)) == len(values)


def is_tour(successors):
    visits = [0]
    for _ in successors:
        visits.append(entry(successors, visits[-1]))
    return visits[-1] == 0 and differ(visits[1:])


def walk(moves, state, word):
    return reduce(lambda at, symbol: {move[:2]: move[2] for move in moves}.get((at, symbol)), word, state)


def fits(tasks, capacity):
    uses = (sum(h for s, d, h in tasks if s <= start < s + d) for start, _, _ in tasks)
    return all(d >= 0 and h >= 0 for _, d, h in tasks) and max([0, *uses]) <= capacity


def are_apart(tasks):
    if not cp.__version__.startswith("1.0."):
        tasks = [(start, duration) for start, duration in tasks if duration]
    return all(d >= 0 for _, d in tasks) and all(s + d <= t or t + e <= s for (s, d), (t, e) in combinations(tasks, 2))


def present(tasks, flags):
    return [task for task, flag in zip(tasks, flags, strict=True) if flag]


# The kinds of the arguments (integer, index, Boolean), the expression, and its meaning.
NUMBERS = [
    ("ii", operator.add, operator.add),
    ("ii", lambda a, b: Operator("sub", [a, b]), operator.sub),
    ("i", operator.neg, operator.neg),
    ("ib", lambda a, b: Operator("wsum", [[3, -2], [a, b]]), lambda a, b: 3 * a - 2 * b),
    ("ii", operator.mul, operator.mul),
    ("bi", cp.Multiplication, operator.mul),
    ("i", lambda a: cp.Multiplication(-2, a), lambda a: -2 * a),
    ("ii", cp.Division, quotient),
    ("ii", cp.Modulo, lambda a, b: a - b * quotient(a, b)),
    ("i", lambda a: cp.Power(a, 2), lambda a: a * a),
    ("i", lambda a: cp.Power(a, 3), lambda a: a * a * a),
    ("i", cp.Abs, abs),
    ("ib", lambda *a: cp.Minimum(a), min),
    ("ii", lambda *a: cp.Maximum([*a, 1]), lambda *a: max(*a, 1)),
    ("x", lambda i: cp.Element([3, -1, 2], i), lambda i: entry([3, -1, 2], i)),
    ("ibx", lambda a, b, i: cp.Element([a, b], i), lambda a, b, i: entry([a, b], i)),
    (
        "ixx",
        lambda a, i, j: cp.NDElement([[a, 1, 5], [2, 0, -1]], [i, j]),
        lambda a, i, j: entry(entry([[a, 1, 5], [2, 0, -1]], i), j),
    ),
    ("iii", lambda *a: cp.Count(a[:2], a[2]), lambda *a: a[:2].count(a[2])),
    ("ii", lambda *a: cp.Among(a, [0, 2]), lambda *a: sum(value in (0, 2) for value in a)),
    ("iii", lambda *a: cp.NValue(a), lambda *a: len(set(a))),
]
CONNECTIVES = [
    ("bb", operator.and_, operator.and_),
    ("bbb", lambda *a: Operator("or", list(a)), lambda *a: any(a)),
    ("bb", lambda a, b: a.implies(b), operator.le),
    ("b", lambda a: Operator("not", [a]), operator.not_),
    ("bb", lambda a, b: Comparison("==", a, b), operator.eq),
    ("bbb", lambda *a: cp.Xor([*a, True]), lambda *a: sum(a) % 2 == 0),
    ("bbb", cp.IfThenElse, lambda a, b, c: b if a else c),
    *(("ii", lambda a, b, name=name: Comparison(name, a, b), test) for name, test in COMPARISONS.items()),
    *(("i", lambda a, name=name: Comparison(name, a, 1), lambda a, t=t: t(a, 1)) for name, t in COMPARISONS.items()),
    ("i", lambda a: cp.InDomain(a, [-1, 1, 2]), lambda a: a in (-1, 1, 2)),
]
GLOBALS = [
    ("iii", cp.AllDifferent, lambda *a: differ(a)),
    ("iib", cp.AllDifferentExcept0, lambda *a: differ([v for v in a if v])),
    ("iii", lambda *a: cp.AllDifferentExceptN(a, [1, 2]), lambda *a: differ([v for v in a if v not in (1, 2)])),
    ("iiii", lambda *a: OverlappingAllDifferent([a[:3], a[2:]]), lambda *a: differ(a[:3]) and differ(a[2:])),
    ("iii", cp.Circuit, lambda *a: set(a) == {0, 1, 2} and is_tour(a)),
    ("iiii", lambda *a: cp.Inverse(a[:2], a[2:]), lambda *a: a in ((0, 1, 0, 1), (1, 0, 1, 0))),
    ("ib", lambda *a: cp.Table(a, [[0, 1], [2, 0], [-1, 1]]), lambda *a: a in ((0, 1), (2, 0), (-1, 1))),
    ("ii", lambda *a: cp.NegativeTable(a, [[0, 1], [2, 2]]), lambda *a: a not in ((0, 1), (2, 2))),
    ("ii", lambda *a: cp.ShortTable(a, [[0, "*"], [2, 1]]), lambda *a: a[0] == 0 or a == (2, 1)),
    ("iii", lambda *a: cp.Regular(a, MOVES, "a", ["a", "c"]), lambda *a: walk(MOVES, "a", a) in ("a", "c")),
    ("ii", lambda *a: cp.Regular(a, [(0, 1, 0), (0, 999, 0), (0, 2, 1)], 0, [1]), lambda *a: a in ((1, 2), (999, 2))),
    ("ii", lambda *a: cp.MDD(a, PATHS), lambda *a: walk(PATHS, "r", a) == "t"),
    (
        "iii",
        lambda *a: cp.GlobalCardinalityCount(a[:2], [0, 1], [a[2], 1]),
        lambda *a: (a[:2].count(0), a[:2].count(1)) == (a[2], 1),
    ),
    (
        "iii",
        lambda *a: cp.GlobalCardinalityCount(a[:2], [2, 1], [a[2], 1], closed=True),
        lambda *a: {*a[:2]} <= {1, 2} and (a[:2].count(2), a[:2].count(1)) == (a[2], 1),
    ),
    ("iiii", lambda *a: cp.LexLess(a[:2], a[2:]), lambda *a: a[:2] < a[2:]),
    ("iiii", lambda *a: cp.LexChainLessEq([a[:2], a[2:], [1, 1]]), lambda *a: a[:2] <= a[2:] <= (1, 1)),
    ("iii", cp.Increasing, lambda *a: all(x <= y for x, y in pairwise(a))),
    ("iii", lambda *a: cp.NoOverlap(a[:2], [a[2], 2]), lambda *a: are_apart([(a[0], a[2]), (a[1], 2)])),
    (
        "iiibb",
        lambda s, t, d, *p: cp.NoOverlapOptional([s, t], [abs(d), 2], None, p),
        lambda s, t, d, *p: are_apart(present([(s, abs(d)), (t, 2)], p)),
    ),
    (
        "iiii",
        lambda s, t, e, h: cp.Cumulative([s, t], [1, 2], [e, t + 2], [h, 1], 2),
        lambda s, t, e, h: e == s + 1 and fits([(s, 1, h), (t, 2, 1)], 2),
    ),
    (
        "iiibb",
        lambda s, t, h, *p: cp.CumulativeOptional([s, t], [2, 1], None, [h, 2], 2, p),
        lambda s, t, h, *p: fits(present([(s, 2, h), (t, 1, 2)], p), 2),
    ),
]
UNDEFINED = (KeyError, ZeroDivisionError)


class Source:
    """Gives pairs of an expression and its meaning, a function of a row of values that raises where it is undefined."""

    def __init__(self, rng):
        self.rng = rng
        self.numbers = [cp.intvar(low := rng.randint(-2, 1), rng.randint(max(low, 1), 3)) for _ in range(3)]
        self.flags = list(cp.boolvar(shape=2))
        self.variables = np.array([*self.numbers, *self.flags], dtype=object)
        self.rows = list(product(*(range(variable.lb, variable.ub + 1) for variable in self.variables)))

    def variable(self, places):
        place = self.rng.choice(places)
        return self.variables[place], operator.itemgetter(place)

    def literal(self):
        flag, meaning = self.variable([3, 4])
        return (flag, meaning) if self.rng.random() < 0.6 else (~flag, lambda row: not meaning(row))

    def number(self, depth):
        if depth <= 0 or self.rng.random() < 0.6:
            return self.variable([0, 1, 2])
        return self.applied(self.rng.choice(NUMBERS), depth)

    def boolean(self, depth):
        if depth <= 0 or self.rng.random() < 0.15:
            return self.literal()
        return self.relation(self.rng.choice(GLOBALS if self.rng.random() < 0.3 else CONNECTIVES), depth)

    def relation(self, kind, depth):
        expression, meaning = self.applied(kind, depth)

        def holds(row):
            try:
                return bool(meaning(row))
            except UNDEFINED:
                return False

        return expression, holds

    def applied(self, kind, depth):
        kinds, make, meaning = kind
        parts = [self.boolean(depth - 1) if letter == "b" else self.number(depth - 1) for letter in kinds]
        return make(*(part for part, _ in parts)), lambda row: meaning(*(value(row) for _, value in parts))
