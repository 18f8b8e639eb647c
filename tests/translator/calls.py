"""Random well-typed arguments for every accepted constraint.

A source gives `int(near=None)` and `bool()`, each a variable or a constant; `near` is a range that the values should
mostly lie in for the call to be interesting. It also gives `number()`, a constant, and `size(most)`, a length.
"""

from translator.model.flatzinc import Call

from .drafts import int_set

FORMS = ("_reif", "_imp")


def _ints(source, size, near=None):
    return [source.int(near) for _ in range(size)]


def _bools(source, size):
    return [source.bool() for _ in range(size)]


def _plain(kinds):
    return lambda source: [source.int() if kind == "i" else source.bool() for kind in kinds]


def _with_control(arguments, chance=1):
    return lambda source: [*arguments(source), source.bool()] if source.rng.random() < chance else arguments(source)


def _weights(source, size):
    rng = source.rng
    if rng.random() < 0.4:
        return [rng.choice([1, 1, -1]) for _ in range(size)]
    return [rng.randint(-4, 4) if rng.random() < 0.8 else source.number() for _ in range(size)]


def _linear(source):
    size = source.size(4)
    return [_weights(source, size), _ints(source, size), source.number()]


def _bool_linear(source, total):
    size = source.size(6)
    return [_weights(source, size), _bools(source, size), total]


def _element(source, entry, result):
    size = source.size(4)
    return [source.int(range(1, size + 1)), [entry() for _ in range(size)], result]


def _set_in(source):
    return [source.int(), int_set(source.number() for _ in range(source.rng.randint(0, 5)))]


def _distinct(source):
    size = source.size(5)
    return [_ints(source, size, range(size + 1))]


def _overlapping(source):
    rng, size = source.rng, source.size(6)
    groups = [int_set(i for i in range(1, size + 1) if rng.random() < 0.65) for _ in range(rng.randint(0, 4))]
    return [_ints(source, size, range(max(size - 1, 1))), groups]


def _cardinality(source):
    rng, size = source.rng, source.size(4)
    cover = [rng.randint(0, 3) if rng.random() < 0.8 else source.number() for _ in range(rng.randint(0, 3))]
    if rng.random() < 0.8:
        cover = list(dict.fromkeys(cover))
    return [_ints(source, size, range(4)), cover, _ints(source, len(cover), range(3))]


def _table(source):
    rng, size = source.rng, max(source.size(3), 1)
    cells = range(size * rng.choice([0, 1, 3, 8, 20, 70]))
    return [
        _ints(source, size, range(4)),
        [rng.randint(0, 3) if rng.random() < 0.9 else source.number() for _ in cells],
    ]


def _regular(source):
    rng = source.rng
    states, symbols = rng.randint(1, 4), rng.randint(1, 3)
    moves = [rng.randint(0, states) if rng.random() < 0.4 else rng.randint(1, states) for _ in range(states * symbols)]
    accepting = int_set(state for state in range(1, states + 1) if rng.random() < 0.6)
    word = _ints(source, source.size(5), range(1, symbols + 1))
    return [word, states, symbols, moves, rng.randint(1, states), accepting]


def _inverse(source):
    rng, size = source.rng, source.size(3)
    other = size if rng.random() < 0.9 else source.size(3)
    f_first, g_first = rng.randint(-1, 1), rng.randint(-1, 1)
    f = _ints(source, size, range(g_first, g_first + other))
    return [f, f_first, _ints(source, other, range(f_first, f_first + size)), g_first]


def _amounts(source, size):
    """Durations or usages, which real models mostly fix."""
    rng = source.rng
    return [source.int(range(3)) if rng.random() < 0.3 else rng.choice([0, 1, 1, 2, 2, 3]) for _ in range(size)]


def _disjunctive(source):
    size = source.size(4)
    return [_ints(source, size, range(size + 2)), _amounts(source, size)]


def _cumulative(source):
    starts, durations = _disjunctive(source)
    return [starts, durations, _amounts(source, len(starts)), source.int(range(1, 5))]


def _circuit(source):
    size, first = source.size(5), source.rng.randint(-1, 1)
    return [_ints(source, size, range(first, first + size)), first]


def _two_words(source):
    length = source.size(3)
    return [[source.int(range(2)) for _ in range(length + (source.rng.random() < 0.15))] for _ in range(2)]


def _graph(source, is_rooted):
    nodes = source.size(3)
    edges = source.size(3) if nodes else 0
    ends = [[source.rng.randint(1, nodes) for _ in range(edges)] for _ in range(2)]
    return [*ends, _bools(source, nodes), _bools(source, edges), *[_bools(source, nodes) for _ in range(is_rooted)]]


def _distance_cost(source):
    rng, size = source.rng, source.size(4)
    pairs = range(rng.randint(0, 5) if size else 0)
    first, second = ([rng.randint(1, size) for _ in pairs] for _ in range(2))
    weights, penalty = [rng.randint(0, 2) for _ in pairs], [rng.randint(0, 3) for _ in range(rng.randint(0, 4))]
    return [_ints(source, size, range(5)), first, second, weights, penalty, source.int(range(9))]


def _pair_cost(source):
    rng, (x, first, second, weights, _, total) = source.rng, _distance_cost(source)
    rows, columns, top = rng.randint(0, 4), rng.randint(1, 4), rng.randint(-1, 2)
    left = rng.choice([top, top, top, 1, 10**7])
    costs = [rng.randint(0, 3) for _ in range(rows * columns)]
    if rng.random() < 0.3:
        costs = [(row + column) % 3 for row in range(columns) for column in range(columns)]
    return [x, first, second, weights, costs, top, left, columns, total]


def _mixing_cost(source):
    size = source.size(5)
    return [_ints(source, size, range(3)), [source.rng.randint(-1, 1) for _ in range(size)], source.int(range(3))]


def _bin_packing(source, limit):
    rng, size, bins, first = source.rng, source.size(4), source.size(3), source.rng.randint(-1, 1)
    weights = [rng.randint(0, 3) if rng.random() < 0.95 else 2**61 for _ in range(size)]
    return [[limit() for _ in range(bins)], _ints(source, size, range(first, first + bins)), weights, first]


_RELATIONS = {
    **dict.fromkeys(["int_eq", "int_ne", "int_le", "int_lt"], _plain("ii")),
    **dict.fromkeys(["int_lin_eq", "int_lin_ne", "int_lin_le"], _linear),
    **dict.fromkeys(["bool_eq", "bool_le", "bool_lt"], _plain("bb")),
    "bool_clause": lambda source: [_bools(source, source.size(3)), _bools(source, source.size(3))],
    "bool_not": _plain("bb"),
    "array_bool_xor": lambda source: [_bools(source, source.size(6))],
    "bool_lin_eq": lambda source: _bool_linear(source, source.int()),
    "bool_lin_le": lambda source: _bool_linear(source, source.number()),
    "set_in": _set_in,
}
_CONNECTIVES = {
    **dict.fromkeys(["bool_and", "bool_or", "bool_xor"], _plain("bb")),
    **dict.fromkeys(["array_bool_and", "array_bool_or"], lambda source: [_bools(source, source.size(4))]),
}
_CONSTRAINTS = {
    "bool2int": lambda source: [source.bool(), source.int(range(2))],
    "int_abs": _plain("ii"),
    **dict.fromkeys(["int_plus", "int_times", "int_div", "int_mod", "int_min", "int_max", "int_pow"], _plain("iii")),
    "int_pow_fixed": lambda source: [source.int(), source.number(), source.int()],
    **dict.fromkeys(["array_int_minimum", "array_int_maximum"], lambda s: [s.int(), _ints(s, s.size(4))]),
    "array_int_element": lambda source: _element(source, source.number, source.int()),
    "array_var_int_element": lambda source: _element(source, source.int, source.int()),
    "array_bool_element": lambda source: _element(source, lambda: source.rng.random() < 0.5, source.bool()),
    "array_var_bool_element": lambda source: _element(source, source.bool, source.bool()),
    **dict.fromkeys(["all_different_int", "fzn_all_different_int", "hallset_all_different"], _distinct),
    "hallset_all_different_except_0": _distinct,
    "hallset_overlapping_alldiff": _overlapping,
    "hallset_global_cardinality": _cardinality,
    "hallset_value_precede_chain": lambda s: [s.rng.choices(range(4), k=s.size(3)), _ints(s, s.size(5), range(4))],
    "hallset_nvalue": lambda s: [s.int(range(4)), _ints(s, s.size(4), s.rng.choice([range(4), None]))],
    "hallset_table": _table,
    "hallset_regular": _regular,
    "hallset_inverse": _inverse,
    "hallset_cumulative": _cumulative,
    "hallset_disjunctive": _disjunctive,
    "hallset_disjunctive_strict": _disjunctive,
    "hallset_circuit": _circuit,
    "hallset_subcircuit": _circuit,
    "hallset_rooted": lambda source: _graph(source, True),
    "hallset_lex_less": _two_words,
    "hallset_lex_lesseq": _two_words,
    "hallset_connected": lambda source: _graph(source, False),
    "hallset_distance_cost": _distance_cost,
    "hallset_pair_cost": _pair_cost,
    "hallset_mixing_cost": _mixing_cost,
    "hallset_bin_packing_capa": lambda source: _bin_packing(source, lambda: source.rng.choice([-1, *range(7), 2**61])),
    "hallset_bin_packing_load": lambda source: _bin_packing(source, lambda: source.int(range(5))),
}
ARGUMENTS = {
    **_RELATIONS,
    **_CONSTRAINTS,
    **{name: _with_control(make, chance=0.8) for name, make in _CONNECTIVES.items()},
    **{name + form: _with_control(make) for name, make in (_RELATIONS | _CONNECTIVES).items() for form in FORMS},
    **{name + "_imp": _with_control(make) for name, make in _CONSTRAINTS.items()},
}


def random_call(name, source):
    strength = source.rng.choice(["", "", "", "bounds", "domain", "value_propagation"])
    call = Call(name, ARGUMENTS[name](source), strength, 0)
    variables = call.variables()
    call.defines = variables[len(strength) % len(variables)] if variables and strength else None  # rightly or not
    return call


SMALL = range(-4, 6)
# Magnitudes at which 32-bit integers, floats and products give out.
LARGE = [s * (m + d) for m in (1000, 2**31, 3_000_000_000, 2**53, 10**17) for d in (-1, 0, 1) for s in (1, -1)]
EXTREME = [*LARGE, *(s * m for m in (2**61, 2**62 - 1, 2**62, 2**63 - 1) for s in (1, -1)), -(2**63)]


class Source:
    """What every source shares. `far` holds the values outside SMALL that it may use."""

    def __init__(self, rng, far=()):
        self.rng = rng
        self.far = self.rng.sample(far, 4) if far else []
        self.far += [-value for value in self.far[:2] if value > -(2**63)]

    def number(self):
        return self.rng.choice(self.far if self.far and self.rng.random() < 0.35 else SMALL)

    def size(self, most):
        return self.rng.randint(0, most) if self.rng.random() < 0.3 else self.rng.randint(min(2, most), most)

    def some_values(self, near=None, holes=True):
        rng = self.rng
        span = range(near.start - (rng.random() < 0.2), near.stop + (rng.random() < 0.2)) if near else SMALL
        low, high = sorted([rng.choice(span), rng.choice(span)])
        values = list(span if rng.random() < 0.4 else range(low, high + 1))
        if holes and rng.random() < 0.4:
            values = [value for value in values if rng.random() < 0.7] or [low]
        if self.far and rng.random() < 0.6:
            values = rng.sample(values, min(len(values), 4)) + rng.sample(self.far, rng.randint(1, 3))
        return values
