"""Every global constraint of MiniZinc's library on integers, Booleans and sets: random arguments, and what it means."""

import operator
import re
from collections import Counter
from dataclasses import dataclass
from itertools import accumulate, combinations, pairwise, product

from .sketches import Array, Undefined, claim

GLOBALS = {}


@dataclass
class Global:
    name: str
    arguments: object  # a function of a Sketch
    meaning: object
    is_new: bool  # MiniZinc 2.6 lacks it
    is_reifiable: bool = True

    def call(self, sketch):
        arguments = self.arguments(sketch)
        if self.name.endswith("="):  # a function, with its result last
            return claim(
                f"{self.name[:-1]}({', '.join(['{}'] * (len(arguments) - 1))}) = {{}}", self.meaning, *arguments
            )
        return claim(f"{self.name}({', '.join(['{}'] * len(arguments))})", self.meaning, *arguments)


def is_recent(minizinc):
    return tuple(map(int, minizinc.version.split(".")[:2])) >= (2, 10)


def known_to(minizinc):
    """The labels of the globals that it can compile. A native 2.10 may lack Gecode, which regular expressions need."""
    is_new = is_recent(minizinc)
    labels = [label for label, entry in GLOBALS.items() if is_new or not entry.is_new]
    return [label for label in labels if label != "regular expression" or not (is_new and minizinc.executable)]


def add(label, arguments, meaning, is_new=False):
    """The label is the name, and a word that tells overloads apart."""
    assert label not in GLOBALS
    GLOBALS[label] = Global(label.split()[0], arguments, meaning, is_new)


def present(x):
    return [value for value in x if value is not None]


def distinct(x):
    return len(set(x)) == len(x)


def dot(weights, x):
    return sum(map(operator.mul, weights, x))


def ordinal(value):
    """Sets are ordered as lists of their members."""
    return sorted(value) if isinstance(value, frozenset) else value


def indices(s, make, size=3, first=None):
    """Variables over the indices of an array of three, and one value too many."""
    return s.array(make, s.first - s.number(0, 1), s.first + 2 + s.number(0, 1), size=size, first=first)


def index(s):
    return s.int(s.first - 1, s.first + 3)


def some(s, low=-1, high=2, size=2):
    return Array(s.rng.sample(range(low, high + 1), size), s.first)


# Counting
KINDS = {"int": lambda s: s.int, "bool": lambda s: s.bool, "set": lambda s: s.set, "opt": lambda s: s.opt}
for kind in ("int", "set", "opt"):
    add(f"all_different {kind}", lambda s, k=kind: [s.array(KINDS[k](s))], lambda x: distinct(present(x)))
for kind in ("int", "set"):
    add(f"all_equal {kind}", lambda s, k=kind: [s.array(KINDS[k](s))], lambda x: len(set(x)) == 1)
add("alldifferent_except_0", lambda s: [s.ints()], lambda x: distinct([v for v in x if v]))
add("alldifferent_except", lambda s: [s.ints(), s.members()], lambda x, e: distinct([v for v in x if v not in e]))
add(
    "symmetric_all_different",
    lambda s: [indices(s, s.int)],
    lambda x: all(x.at(j) == i for i, j in x.items()),
)
add("among", lambda s: [s.int(), s.ints(), s.members()], lambda n, x, values: n == sum(v in values for v in x))
add("among=", lambda s: [s.ints(), s.members(), s.int()], lambda x, values, n: n == sum(v in values for v in x))
for name, relation in {"at_least": operator.ge, "at_most": operator.le, "exactly": operator.eq}.items():
    add(name, lambda s: [s.number(0, 2), s.ints(), s.number()], lambda n, x, v, r=relation: r(x.count(v), n))
    add(f"{name} set", lambda s: [1, s.sets(0, 1), s.members(0, 1)], lambda n, x, v, r=relation: r(x.count(v), n))
for name, short in {"eq": "eq", "neq": "ne", "leq": "le", "lt": "lt", "geq": "ge", "gt": "gt"}.items():
    for kind in ("int", "number"):
        add(
            f"count_{name} {kind}",
            lambda s, k=kind: [s.ints(), getattr(s, k)(), getattr(s, k)(0, 3)],
            lambda x, v, n, r=short: getattr(operator, r)(n, x.count(v)),
        )
for kind in ("int", "opt"):
    for name in ("count", "count="):
        add(
            f"{name} {kind}",
            lambda s, k=kind: [s.array(KINDS[k](s)), s.int(), s.int()],
            lambda x, v, n: n == x.count(v),
            is_new=kind == "opt",
        )
    add(
        f"nvalue {kind}",
        lambda s, k=kind: [s.int(0, 4), s.array(KINDS[k](s))],
        lambda n, x: n == len(set(present(x))),
        is_new=kind == "opt",
    )
add("nvalue=", lambda s: [s.ints(), s.int(0, 4)], lambda x, n: n == len(set(x)))
add("nvalue= opt", lambda s: [s.opts(), s.int(0, 4)], lambda x, n: n == len(set(present(x))), is_new=True)
add("nvalue wide", lambda s: [s.int(0, 4), [s.int(0, 8), s.int(6, 9), s.int(8, 16)]], lambda n, x: n == len(set(x)))
add(
    "distribute",
    lambda s: [s.ints(size=2), s.ints(size=2), s.ints()],
    lambda counts, values, x: counts == [x.count(v) for v in values],
)


def cardinality(is_closed, x, cover, fewest, most=None):
    used = [v for value in present(x) for v in (value if isinstance(value, frozenset) else [value])]
    within = all(low <= used.count(v) <= high for v, low, high in zip(cover, fewest, most or fewest, strict=True))
    return within and not (is_closed and set(used) - set(cover))


for suffix, kind in product(("", "_closed"), ("int", "opt", "set")):
    for form, limits in {
        "counts": lambda s: [s.ints(0, 3, size=2)],
        "bounds": lambda s: [s.numbers(0, 1, size=2), s.numbers(1, 3, size=2)],
    }.items():
        add(
            f"global_cardinality{suffix} {kind} {form}",
            lambda s, k=kind, limits=limits: [s.array(KINDS[k](s)), some(s), *limits(s)],
            lambda *arguments, closed=bool(suffix): cardinality(closed, *arguments),
        )
for suffix, kind in (("", "int"), ("_closed", "int")):
    add(
        f"global_cardinality{suffix}= {kind}",
        lambda s, k=kind: [s.array(KINDS[k](s)), Array(some(s)), s.ints(0, 3, size=2, first=1)],
        lambda *arguments, closed=bool(suffix): cardinality(closed, *arguments),
    )


def windows(low, high, size, x):
    return all(low <= sum(x[i : i + size]) <= high for i in range(len(x) - size + 1))


add("sliding_sum", lambda s: [s.number(-1, 1), s.number(1, 2), s.number(1, 3), s.ints(size=4)], windows)
add(
    "sliding_among",
    lambda s: [s.number(0, 1), 1, s.number(1, 3), s.ints(size=4), s.members()],
    lambda low, high, size, x, values: windows(low, high, size, [v in values for v in x]),
    is_new=True,
)
add(
    "sliding_among bool",
    lambda s: [s.number(0, 1), 1, s.number(1, 3), s.bools(size=4), bool(s.number(0, 1))],
    lambda low, high, size, x, value: windows(low, high, size, [v == value for v in x]),
    is_new=True,
)

# Order
ORDERS = {"increasing": operator.le, "decreasing": operator.ge}
ORDERS |= {"strictly_increasing": operator.lt, "strictly_decreasing": operator.gt}
for (name, relation), kind in product(ORDERS.items(), KINDS):
    add(
        f"{name} {kind}",
        lambda s, k=kind: [s.array(KINDS[k](s), size=s.number(2, 3))],
        lambda x, r=relation: all(r(*pair) for pair in pairwise(map(ordinal, present(x)))),
        is_new=kind == ("set" if name.startswith("strictly") else "opt"),
    )
LEXICAL = {"less": operator.lt, "lesseq": operator.le, "greater": operator.gt, "greatereq": operator.ge}
for (name, relation), kind in product(LEXICAL.items(), ("int", "bool", "set")):
    add(
        f"lex_{name} {kind}",
        lambda s, k=kind: [s.array(KINDS[k](s), size=s.number(1, 3), first=s.number()) for _ in "xy"],
        lambda x, y, r=relation: r(list(map(ordinal, x)), list(map(ordinal, y))),
    )


def chained(relation, rows):
    return all(relation(list(a), list(b)) for a, b in pairwise(rows))


def columns(rows):
    return list(zip(*rows, strict=True))


for (name, relation), kind in product(LEXICAL.items(), ("int", "bool")):
    add(
        f"lex_chain_{name} {kind}",
        lambda s, k=kind: [s.matrix(KINDS[k](s), columns=3, firsts=(s.number(), s.number()))],
        lambda x, r=relation: chained(r, columns(x)),
    )
for name in ("lesseq", "greatereq"):
    add(
        f"lex_chain_{name}_orbitope",
        lambda s: [s.matrix(s.int, 0, 1, columns=3), s.number(0, 2)],
        lambda x, kind, r=LEXICAL[name]: (
            chained(r, columns(x)) and all(sum(row) in (range(9), [1], [0, 1])[kind] for row in x)
        ),
    )
for name, relation in {"lex2": operator.le, "strict_lex2": operator.lt, "lex2_strict": operator.lt}.items():
    add(
        name,
        lambda s: [s.matrix(s.int, columns=s.number(2, 3), firsts=(s.number(), s.number()))],
        lambda x, r=relation: chained(r, x) and chained(r, columns(x)),
    )


def precedes(order, x):
    """Among sets, one that holds both values counts for neither."""
    x = [value if isinstance(value, frozenset) else {value} for value in x]
    sides = [[earlier in s for s in x if (earlier in s) != (later in s)] for earlier, later in pairwise(order)]
    return all(side[0] for side in sides if side)


def rises_by_one(x):
    x = [value if isinstance(value, frozenset) else {value} for value in x]
    return all(any(v - 1 in before for before in x[:i]) for i, s in enumerate(x) for v in s if v > 1)


for kind in ("int", "opt", "set"):
    add(
        f"value_precede {kind}", lambda s, k=kind: [*some(s), s.array(KINDS[k](s))], lambda a, b, x: precedes([a, b], x)
    )
    add(f"value_precede_chain {kind}", lambda s, k=kind: [some(s, size=3), s.array(KINDS[k](s))], precedes)
add("value_precede_chain rising", lambda s: [[1, 2, 3], s.ints(0, s.number(3, 4))], precedes)
add("seq_precede_chain int", lambda s: [s.ints(-2, s.rng.choice((-1, 3, 3)))], rises_by_one)
add("seq_precede_chain set", lambda s: [s.sets(s.number(0, 1), 3)], rises_by_one)
add("sort", lambda s: [s.ints(), s.ints(first=s.number())], lambda x, y: sorted(x) == y)
add("sort=", lambda s: [s.ints(first=1), s.ints(first=1)], lambda x, y: sorted(x) == y)
for name in ("arg_sort", "arg_sort="):
    add(name, lambda s: [s.ints(), indices(s, s.int, first=1)], lambda x, p: sorted(x.indices, key=x.at) == p)


def first_index(x, value):
    if value not in x:
        raise Undefined
    return x.first + x.index(value)


for name, best in {"minimum": min, "maximum": max}.items():
    add(name, lambda s: [s.int(), s.ints()], lambda m, x, best=best: m == best(x))
    for label, kind in [
        *product([f"{name}_arg"], ("int", "bool")),
        *product([f"arg_{name[:3]}="], ("int", "bool", "opt")),
    ]:
        add(
            f"{label} {kind}",
            lambda s, k=kind: [s.array(KINDS[k](s)), index(s)],
            lambda x, i, best=best: i == first_index(x, best(present(x), default=None)),
        )
for kind in ("int", "bool", "opt"):
    add(
        f"arg_val= {kind}",
        lambda s, k=kind: [s.array(KINDS[k](s), first=1 if k == "opt" else None), KINDS[k](s)(), s.int(-2, 5)],
        lambda x, value, i: i == first_index(x, value),
        is_new=True,
    )
add(
    "arg_val_weak=",
    lambda s: [s.ints(), s.int(), s.opt(s.first, s.first + 2)],
    lambda x, value, i: i == (first_index(x, value) if value in x else None),
    is_new=True,
)
add(
    "var_sqr_sym",
    lambda s: [s.matrix(s.int)],
    lambda x: all(
        [*x[0], *x[1]] <= [v for row in image[::down] for v in row[::across]]
        for image, down, across in product((x, columns(x)), (1, -1), (1, -1))
    ),
    is_new=True,
)
add(
    "var_perm_sym",
    lambda s: [s.ints(), Array([Array(range(s.first, s.first + 3), s.first), some(s, s.first, s.first + 2, 3)])],
    lambda x, p: list(x) <= [x.at(i) for i in p[1]] and list(x) <= [x[p[1].index(i)] for i in x.indices],
    is_new=True,
)

# Arrays and sets
for kind in ("int", "bool", "set"):
    add(
        f"element {kind}",
        lambda s, k=kind: [index(s), s.array(KINDS[k](s)), KINDS[k](s)()],
        lambda i, x, y, k=kind: y == (False if k == "bool" and i not in x.indices else x.at(i)),
    )
    add(f"member {kind}", lambda s, k=kind: [s.array(KINDS[k](s)), KINDS[k](s)()], operator.contains)
add("member of", lambda s: [s.set(), s.int()], operator.contains)


def written(before, places, values, after):
    """A place outside the array is passed over."""
    changes = dict(zip(places, values, strict=True))
    return [changes.get(i, value) for i, value in before.items()] == after


add("write", lambda s: [s.ints(0, 1), index(s), s.int(0, 1), s.ints(0, 1)], lambda x, i, v, y: written(x, [i], [v], y))
for name, meaning in {
    "writes_seq": written,
    "writes": lambda x, p, v, y: written(x, p, v, y) and [y.at(i) for i in p] == v,
}.items():
    add(name, lambda s: [s.ints(0, 1), indices(s, s.int, size=2), s.ints(0, 1, size=2), s.ints(0, 1)], meaning)


def links(x):
    """The pairs of an index and a value, or a member of the set, that stands there."""
    return {(i, v) for i, s in x.items() for v in (s if isinstance(s, frozenset) else present([s]))}


def inverse(f, g):
    return links(f) == {(j, i) for i, j in links(g)}


def index_set(s):
    return s.set(s.first, s.first + 2)


def inverse_arguments(s, make_f, make_g, sizes):
    """f counts from s.first, and g from 0. Their values may leave the other's indices."""
    f_size, g_size = sizes
    return [
        s.array(make_f, -s.number(0, 1), g_size - 1, size=f_size),
        s.array(make_g, s.first, s.first + f_size - s.number(0, 1), size=g_size, first=0),
    ]


add("inverse int", lambda s: inverse_arguments(s, s.int, s.int, (3, 3)), inverse)
add("inverse opt", lambda s: inverse_arguments(s, s.opt, s.opt, (3, 2)), inverse)
add("inverse_set", lambda s: inverse_arguments(s, s.set, s.set, (2, 2)), inverse)
add("int_set_channel", lambda s: inverse_arguments(s, s.int, s.set, (2, 2)), inverse)
add(
    "inverse_in_range",
    lambda s: inverse_arguments(s, s.int, s.int, (3, 2)),
    lambda f, g: {(i, j) for i, j in links(f) if j in g.indices} == {(i, j) for j, i in links(g) if i in f.indices},
)
add("link_set_to_booleans", lambda s: [index_set(s), s.bools()], lambda s, x: s == {i for i, b in x.items() if b})
add("disjoint", lambda s: [s.set(), s.set()], lambda a, b: not a & b)
add("all_disjoint", lambda s: [s.sets()], lambda x: not any(a & b for a, b in combinations(x, 2)))
add("at_most1", lambda s: [s.sets()], lambda x: all(len(a & b) <= 1 for a, b in combinations(x, 2)))
add("partition_set", lambda s: [s.sets(), s.members(0, 2)], lambda x, u: sorted(v for s in x for v in s) == sorted(u))
for name in ("range", "range="):
    add(name, lambda s: [s.ints(), index_set(s), s.set()], lambda x, s, t: t == {x.at(i) for i in s})
add("roots", lambda s: [s.ints(), index_set(s), s.set()], lambda x, s, t: s == {i for i, v in x.items() if v in t})
add("roots=", lambda s: [s.ints(), s.set(), index_set(s)], lambda x, t, s: s == {i for i, v in x.items() if v in t})
add(
    "sum_pred",
    lambda s: [index(s), s.array(s.members, 0, 2), s.numbers(first=0), s.int()],
    lambda i, sets, weights, total: total == sum(weights[j] for j in sets.at(i)),
)
add(
    "sum_set",
    lambda s: [some(s, size=3), s.numbers(), s.set(), s.int()],
    lambda values, weights, chosen, total: total == dot(weights, [v in chosen for v in values]),
)


# Packing and scheduling
def items(s, kind):
    first = 1 if kind == "opt" else s.first  # MiniZinc refuses other optional arrays
    return s.array(KINDS[kind](s), -s.number(0, 1), 2, first=first), s.numbers(0, 2, first=first)


def loads(bins, x, weights):
    if not set(present(x)) <= set(bins):
        raise Undefined
    return [dot(weights, [v == b for v in x]) for b in bins]


for kind in ("int", "opt"):
    for name, (limit, meaning) in {
        "bin_packing": (lambda s: s.number(2, 3), lambda c, x, w: max(loads(range(-9, 9), x, w)) <= c),
        "bin_packing_capa": (
            lambda s: s.numbers(1, 3, first=0),
            lambda c, x, w: all(map(operator.le, loads(c.indices, x, w), c)),
        ),
        "bin_packing_load": (lambda s: s.ints(0, 3, first=0), lambda c, x, w: loads(c.indices, x, w) == c),
    }.items():
        add(
            f"{name} {kind}",
            lambda s, k=kind, limit=limit: [limit(s), *items(s, k)],
            meaning,
            is_new=kind == "opt",
        )
add(
    "knapsack",
    lambda s: [s.numbers(0, 2), s.numbers(0, 2), s.ints(), s.int(-1, 4), s.int(-1, 4)],
    lambda w, p, x, weight, profit: min(x) >= 0 and (weight, profit) == (dot(w, x), dot(p, x)),
)


def tasks(*columns):
    return [task for task in zip(*columns, strict=True) if task[0] is not None]


def profile(running):
    """The load at each time at which something runs."""
    load = Counter()
    for start, duration, usage, *_ in running:
        load.update(dict.fromkeys(range(start, start + duration), usage))
    return list(load.values())


def apart(is_strict, *boxes):
    """Each box is a list of a start and a length in each dimension."""
    boxes = [box for box in boxes if is_strict or all(length for _, length in box)]
    return all(
        any(s + d <= t or t + e <= s for (s, d), (t, e) in zip(a, b, strict=True)) for a, b in combinations(boxes, 2)
    )


def span(start, duration, starts, durations):
    inner = tasks(starts, durations)
    if not inner:
        return start is None and duration == 0
    return start == min(s for s, _ in inner) and start + duration == max(s + d for s, d in inner)


for kind in ("int", "opt"):
    add(
        f"cumulative {kind}",
        lambda s, k=kind: [s.array(KINDS[k](s)), s.ints(0, 2), s.rng.choice((s.ints, s.numbers))(0, 2), s.int(0, 3)],
        lambda s, d, r, capacity: max([0, *profile(tasks(s, d, r))]) <= capacity,
    )
    add(
        f"cumulatives {kind}",
        lambda s, k=kind: [
            *(s.array(KINDS[k](s)), s.ints(0, 2), s.ints(), s.ints(0, 1), s.ints(0, 2, size=2, first=0)),
            bool(s.number(0, 1)),
        ],
        lambda s, d, r, m, bounds, is_upper: all(
            load <= bound if is_upper else load >= bound
            for machine, bound in bounds.items()
            for load in profile([task for task in tasks(s, d, r, m) if task[3] == machine])
        ),
        is_new=True,
    )
    for name in ("disjunctive", "disjunctive_strict"):
        add(
            f"{name} {kind}",
            lambda s, k=kind: [s.array(KINDS[k](s)), s.ints(s.number(0, 1), 2)],
            lambda s, d, strict=name != "disjunctive": apart(strict, *([task] for task in tasks(s, d))),
        )
add("span", lambda s: [s.opt(), s.int(0, 3), s.opts(size=2), s.ints(0, 2, size=2)], span)
add(
    "alternative",
    lambda s: [s.opt(), s.int(0, 2), s.opts(size=2), s.ints(0, 2, size=2)],
    lambda start, duration, s, d: len(present(s)) <= 1 and span(start, duration, s, d),
)
for name in ("diffn", "diffn_nonstrict"):
    add(
        name,
        lambda s: [s.ints(0, 1), s.ints(0, 1), s.ints(0, 2), s.ints(0, 2)],
        lambda x, y, w, h, strict=name == "diffn": apart(strict, *zip(tasks(x, w), tasks(y, h), strict=True)),
    )
    add(
        f"{name}_k",
        lambda s: [s.matrix(s.int, 0, 1, rows=3), s.matrix(s.int, 0, 2, rows=3)],
        lambda x, sizes, strict=name == "diffn": apart(strict, *map(tasks, x, sizes)),
    )
add(
    "geost_nonoverlap_k",
    lambda s: [s.ints(size=2), s.numbers(1, 2, size=2), s.ints(size=2), s.numbers(1, 2, size=2)],
    lambda x, w, y, v: apart(True, tasks(x, w), tasks(y, v)),
)


def geost_arguments(s):
    sizes, offsets = s.matrix(s.number, 1, 2, firsts=(1, 1)), s.matrix(s.number, 0, 1, firsts=(1, 1))
    shapes = [frozenset({1}), frozenset({1, 2})]
    return [2, sizes, offsets, shapes, s.matrix(s.int, 0, 2, firsts=(1, 1)), s.ints(1, 2, size=2, first=1)]


def geost(is_smallest, _, sizes, offsets, shapes, x, kinds, low=None, high=None):
    objects = [
        [tasks(map(operator.add, place, offsets.at(r)), sizes.at(r)) for r in shapes.at(kind)]
        for place, kind in zip(x, kinds, strict=True)
    ]
    if not all(apart(True, a, b) for a, b in product(*objects)):
        return False
    sides = columns([box for boxes in objects for box in boxes])
    least, most = [min(s for s, _ in side) for side in sides], [max(s + d for s, d in side) for side in sides]
    within = operator.eq if is_smallest else operator.le
    return low is None or all(map(within, [*low, *most], [*least, *high]))


add("geost", geost_arguments, lambda *arguments: geost(False, *arguments))
for name in ("geost_bb", "geost_smallest_bb"):
    add(
        name,
        lambda s: [*geost_arguments(s), s.ints(0, 1, size=2, first=1), s.ints(3, 4, size=2, first=1)],
        lambda *arguments, smallest=name != "geost_bb": geost(smallest, *arguments),
    )


# Tables and automata
def in_table(x, rows):
    return any(all(None in pair or pair[0] == pair[1] for pair in zip(x, row, strict=True)) for row in rows)


for kind, cell in {"int": (-1, 0, 1, 2, 9), "bool": (False, True), "opt": (None, -1, 0, 1)}.items():
    add(
        f"table {kind}",
        lambda s, k=kind, cell=cell: [
            s.array(KINDS[k](s), size=(width := s.rng.choice((1, 2, 3, 6)))),
            s.matrix(s.rng.choice, cell, rows=s.number(1, 4), columns=width),
        ],
        in_table,
    )


def automaton(s, alphabet, is_deterministic=True):
    """Three states. The alphabet is a count of two symbols, or a range."""
    first = 1 if alphabet == 2 else alphabet.start
    moves = (s.number, 0, 3) if is_deterministic else (s.members, 1, 3)
    table = s.matrix(*moves, rows=3, firsts=(1, first))
    return [s.ints(first - s.number(0, 1), first + 1), 3, alphabet, table, s.number(1, 3), s.members(1, 3)]


def accepts(x, _, __, moves, start, accepting):
    states = {start}
    for symbol in x:
        targets = [moves.at(state).at(symbol) for state in states]
        states = {q for target in targets for q in (target if isinstance(target, frozenset) else [target]) if q}
    return states & accepting


def cost_regular(x, states, symbols, moves, start, accepting, costs, total):
    run = accumulate(x, lambda state, symbol: moves.at(state).at(symbol), initial=start)
    spent = sum(costs.at(state).at(symbol) for symbol, state in zip(x, run, strict=False))
    return spent == total and accepts(x, states, symbols, moves, start, accepting)


for name, (label, alphabet) in product(("regular", "regular_nfa"), {"count": 2, "set": range(-1, 1)}.items()):
    add(f"{name} {label}", lambda s, a=alphabet, n=name: automaton(s, a, n == "regular"), accepts)
add("cost_regular", lambda s: [*automaton(s, 2), s.matrix(s.number, rows=3, firsts=(1, 1)), s.int(-2, 4)], cost_regular)
add(
    "regular expression",
    lambda s: [s.ints(1, 3), s.rng.choice(('"1* (2|3) 1*"', '"(1 2)* 3?"', '". 2+"'))],
    lambda x, pattern: re.fullmatch(pattern.strip('"').replace(" ", ""), "".join(map(str, x))),
)


def diagram(s, is_deterministic=True):
    """Five nodes on three levels, with two edges out of each."""
    sources, labels = [1, 1, 2, 2, 3, 3, 4, 4, 5, 5], []
    for _ in range(5):
        label = s.members(0, 2)
        labels += [label, s.members(0, 2) - label if is_deterministic else s.members(0, 2)]
    targets = [2, 3, 4, 5, s.number(4, 5), s.number(4, 5), 0, 0, 0, 0]
    return [s.ints(first=1), 5, [1, 2, 2, 3, 3], 10, sources, labels, targets]


def path_costs(x, sources, labels, costs, targets):
    reached = {(1, 0)}
    for symbol in x:
        edges = [edge for edge in zip(sources, labels, costs, targets, strict=True) if symbol in edge[1]]
        reached = {(to, spent + cost) for node, spent in reached for source, _, cost, to in edges if source == node}
    return {spent for _, spent in reached}


for name in ("mdd", "mdd_nondet"):
    add(name, lambda s, n=name: diagram(s, n == "mdd"), lambda x, *d: path_costs(x, d[3], d[4], [0] * 10, d[5]))
add(
    "cost_mdd",
    lambda s: [*(d := diagram(s))[:-1], s.numbers(s.number(-1, 0), 2, size=10, first=1), d[-1], s.int(-1, 4)],
    lambda x, *d: d[-1] in path_costs(x, *d[3:7]),
)


# Graphs
def reach(arcs, root):
    reached = {root}
    while more := {b for a, b in arcs if a in reached} - reached:
        reached |= more
    return reached


def one_cycle(arcs):
    nodes = {a for a, _ in arcs}
    return all(a != b for a, b in arcs) and all(reach(arcs, node) == nodes for node in nodes)


add("circuit int", lambda s: [indices(s, s.int)], lambda x: one_cycle(links(x)))
add("circuit opt", lambda s: [indices(s, s.opt)], lambda x: one_cycle(links(x)))
add("circuit four", lambda s: [s.ints(s.first, s.first + 3, size=4)], lambda x: one_cycle(links(x)))
for label, make in {
    "three": lambda s: indices(s, s.int),
    "four": lambda s: s.ints(s.first, s.first + 3, size=4),
}.items():
    add(
        f"subcircuit {label}",
        lambda s, make=make: [make(s)],
        lambda x: one_cycle({(a, b) for a, b in links(x) if a != b}),
    )


def is_path(arcs, nodes, source, sink):
    """Whether a walk from source to sink takes each arc once, and meets each node once. An arc lists its directions."""
    if source not in nodes or not arcs:
        return nodes == {source} == {sink}
    steps = [(i, b) for i, directions in enumerate(arcs) for a, b in directions if a == source]
    return any(is_path(arcs[:i] + arcs[i + 1 :], nodes - {source}, b, sink) for i, b in steps)


def spans(arcs, nodes, root):
    return reach([pair for directions in arcs for pair in directions], root) == nodes


def is_tree(arcs, nodes, root):
    return len(arcs) == len(nodes) - 1 and spans(arcs, nodes, root)


def for_some_root(shape):
    return lambda arcs, nodes: any(shape(arcs, nodes, root) for root in nodes)


def add_graph(name, shape, ends, forms=("counted", "indexed"), is_weighted=False, is_spanning=False):
    """`ends` is the number of roots, sources and sinks. A counted form starts with the numbers of nodes and edges."""

    def arguments(s, is_counted):
        first, edges = (1, 1) if is_counted else (s.first, s.rng.choice((1, s.first)))
        size = s.number(3, 4)
        columns = [s.numbers(first, first + size - 1, size=4, first=edges) for _ in "ab"]
        return [
            *[size, 4][: 2 * is_counted],
            *columns,
            *([s.numbers(size=4, first=edges)] if is_weighted else []),
            *(s.int(first - s.number(0, 1), first + size - 1) for _ in range(ends)),
            *([] if is_spanning else [s.bools(size=size, first=first)]),
            s.bools(size=4, first=edges),
            *([s.int(-1, 3)] if is_weighted else []),
        ]

    def meaning(*given):
        size, (tails, heads, *rest) = given[0], given[2 * isinstance(given[0], int) :]
        if is_weighted and rest.pop() != dot(rest.pop(0), rest[-1]):
            return False
        chosen = [(a, b) for a, b, is_chosen in zip(tails, heads, rest.pop(), strict=True) if is_chosen]
        nodes = set(range(1, size + 1)) if is_spanning else {v for v, is_chosen in rest.pop().items() if is_chosen}
        is_directed = name.removeprefix("bounded_").startswith("d")
        arcs = [[(a, b)] if is_directed else [(a, b), (b, a)] for a, b in chosen]
        return all({a, b} <= nodes for a, b in chosen) and shape(arcs, nodes, *rest)

    for form in forms:
        add(f"{name} {form}", lambda s, f=form: arguments(s, f == "counted"), meaning)


add_graph("subgraph", lambda arcs, nodes: True, 0)
for d in ("", "d"):
    add_graph(f"{d}reachable", spans, 1)
    add_graph(f"{d}tree", is_tree, 1)
    add_graph(f"{d}path", is_path, 2)
    add_graph(f"bounded_{d}path", is_path, 2, is_weighted=True)
    add_graph(f"{d}connected", for_some_root(spans), 0, ["indexed"])
add_graph("steiner", for_some_root(is_tree), 0, ["counted"], is_weighted=True)
add_graph("dsteiner", is_tree, 1, ["counted"], is_weighted=True)
add_graph("weighted_spanning_tree", for_some_root(is_tree), 0, ["counted"], is_weighted=True, is_spanning=True)
add_graph("d_weighted_spanning_tree", is_tree, 1, ["counted"], is_weighted=True, is_spanning=True)


def dag(tails, heads, ns, es):
    """MiniZinc lets an edge leave a node that is not chosen."""
    arcs = [(a, b) for a, b, is_chosen in zip(tails, heads, es, strict=True) if is_chosen]
    return all(ns.at(b) and a not in reach(arcs, b) for a, b in arcs)


add("dag", lambda s: [*(s.numbers(s.first, s.first + 2, size=4) for _ in "ab"), s.bools(), s.bools(size=4)], dag)


def network(s):
    supply = s.number()
    arcs = s.matrix(s.number, s.first, s.first + 2, rows=3, firsts=(s.first, 1))
    return [arcs, Array([supply, 0, -supply], s.first)]


def flows(arcs, balance, flow):
    return all(dot(flow, [(a == v) - (b == v) for a, b in arcs]) == supply for v, supply in balance.items())


add("network_flow", lambda s: [*network(s), s.ints()], flows)
add(
    "network_flow_cost",
    lambda s: [*network(s), s.numbers(), s.ints(), s.int()],
    lambda arcs, balance, weights, flow, cost: flows(arcs, balance, flow) and cost == dot(weights, flow),
)

# MiniZinc gets these wrong under a connective, in files that a solver cannot replace without a warning.
for label in (
    "global_cardinality_closed= int",
    "arg_val= int",
    "arg_val= bool",
    "arg_val= opt",
    "bin_packing_load opt",
):
    GLOBALS[label].is_reifiable = False
