"""What each constraint means on plain values, written to be obviously right. Booleans are 0 or 1."""

import operator
from bisect import bisect_left
from collections.abc import Callable, Iterator
from itertools import combinations, pairwise

Meaning = Callable[..., object]  # true or false by Python's rules


class Members:
    """A set of integers, from the runs of an `IntSet`."""

    def __init__(self, runs: list[int]) -> None:
        self.runs = runs

    def __contains__(self, value: int) -> bool:
        position = bisect_left(self.runs, value)
        return position < len(self.runs) and (position % 2 == 1 or self.runs[position] == value)

    def __iter__(self) -> Iterator[int]:
        for low, high in zip(self.runs[::2], self.runs[1::2], strict=True):
            yield from range(low, high + 1)


def _dot(weights: list[int], x: list[int]) -> int:
    return sum(weight * value for weight, value in zip(weights, x, strict=True))


def _quotient(x: int, y: int) -> int:
    """Rounded toward zero."""
    return abs(x) // abs(y) * (1 if (x < 0) == (y < 0) else -1)


def _power(base: int, exponent: int, result: int) -> bool:
    if exponent < 0 and base == 0:
        return False
    if abs(base) == 1:
        return result == (base if exponent % 2 else 1)
    if exponent < 0:
        return result == 0
    # A power with more bits than the result is not worth computing.
    return (base == 0 or exponent <= result.bit_length()) and bool(base**exponent == result)


def _element(index: int, array: list[int], result: int) -> bool:
    return 1 <= index <= len(array) and array[index - 1] == result


def _distinct(x: list[int]) -> bool:
    return len(set(x)) == len(x)


def _precede_chain(values: list[int], x: list[int]) -> bool:
    return all(later not in x or earlier in x[: x.index(later)] for earlier, later in pairwise(values))


def _table(x: list[int], rows: list[int]) -> bool:
    return any(rows[start : start + len(x)] == x for start in range(0, len(rows), len(x)))


def _regular(x: list[int], states: int, symbols: int, moves: list[int], state: int, accepting: Members) -> bool:
    for symbol in x:
        if not (1 <= symbol <= symbols and 1 <= state <= states):
            return False
        state = moves[(state - 1) * symbols + symbol - 1]
    return state != 0 and state in accepting


def _inverse(f: list[int], f_first: int, g: list[int], g_first: int) -> bool:
    return dict(enumerate(f, f_first)) == {i: j for j, i in enumerate(g, g_first)} and len(f) == len(g)


def _cumulative(starts: list[int], durations: list[int], usages: list[int], capacity: int) -> bool:
    tasks = list(zip(starts, durations, usages, strict=True))
    loads = (sum(usage for start, duration, usage in tasks if start <= time < start + duration) for time in starts)
    return min([capacity, *durations, *usages]) >= 0 and all(load <= capacity for load in loads)


def _disjunctive_strict(starts: list[int], durations: list[int]) -> bool:
    pairs = combinations(zip(starts, durations, strict=True), 2)
    return all(d >= 0 for d in durations) and all(s + d <= t or t + e <= s for (s, d), (t, e) in pairs)


def _disjunctive(starts: list[int], durations: list[int]) -> bool:
    lasting = [task for task, duration in enumerate(durations) if duration != 0]
    return _disjunctive_strict([starts[task] for task in lasting], [durations[task] for task in lasting])


def _subcircuit(x: list[int], first: int) -> bool:
    successor = dict(enumerate(x, first))
    if sorted(x) != list(successor):
        return False
    moving = {node for node in successor if successor[node] != node}
    visited: set[int] = set()
    node = min(moving, default=first)
    while node in moving and node not in visited:
        visited.add(node)
        node = successor[node]
    return visited == moving


def _circuit(x: list[int], first: int) -> bool:
    return _subcircuit(x, first) and all(node != successor for node, successor in enumerate(x, first))


def _rooted(tails: list[int], heads: list[int], nodes: list[int], edges: list[int], roots: list[int]) -> bool:
    following: dict[int, list[int]] = {}
    for tail, head, edge in zip(tails, heads, edges, strict=True):
        if edge:
            following.setdefault(tail, []).append(head)
    reached = {node for node, root in enumerate(roots, 1) if root}
    pending = list(reached)
    while pending:
        fresh = set(following.get(pending.pop(), [])) - reached
        reached |= fresh
        pending += fresh
    return reached == {node for node, chosen in enumerate(nodes, 1) if chosen} and following.keys() <= reached


def _connected(tails: list[int], heads: list[int], nodes: list[int], edges: list[int]) -> bool:
    first = nodes.index(1) if any(nodes) else None
    return _rooted(tails + heads, heads + tails, nodes, edges * 2, [node == first for node in range(len(nodes))])


def _distance_cost(
    x: list[int], first: list[int], second: list[int], weights: list[int], penalty: list[int], total: int
) -> bool:
    distances = [abs(x[i - 1] - x[j - 1]) for i, j in zip(first, second, strict=True)]
    return total == _dot(weights, [penalty[distance] if distance < len(penalty) else 0 for distance in distances])


def _pair_cost(
    x: list[int], first: list[int], second: list[int], weights: list[int], costs: list[int], *numbers: int
) -> bool:
    top, left, columns, total = numbers
    table = {(top + cell // columns, left + cell % columns): cost for cell, cost in enumerate(costs)}
    return total == _dot(weights, [table.get((x[i - 1], x[j - 1]), 0) for i, j in zip(first, second, strict=True)])


def _packs(fits: Meaning) -> Meaning:
    def meaning(limits: list[int], bins: list[int], weights: list[int], first: int) -> bool:
        loads = dict.fromkeys(range(first, first + len(limits)), 0)
        for bin, weight in zip(bins, weights, strict=True):
            loads[bin] = loads.get(bin, 0) + weight
        return len(loads) == len(limits) and all(map(fits, loads.values(), limits))

    return meaning


def _reified(meaning: Meaning) -> Meaning:
    return lambda *args: bool(args[-1]) == bool(meaning(*args[:-1]))


def _implied(meaning: Meaning) -> Meaning:
    return lambda *args: not args[-1] or meaning(*args[:-1])


def _with_optional_result(arity: int, meaning: Meaning) -> Meaning:
    return lambda *args: meaning(*args) if len(args) == arity else _reified(meaning)(*args)


# These come plain, with _reif and with _imp.
_RELATIONS: dict[str, Meaning] = {
    "int_eq": operator.eq,
    "int_ne": operator.ne,
    "int_le": operator.le,
    "int_lt": operator.lt,
    "int_lin_eq": lambda weights, x, total: _dot(weights, x) == total,
    "int_lin_ne": lambda weights, x, total: _dot(weights, x) != total,
    "int_lin_le": lambda weights, x, total: _dot(weights, x) <= total,
    "bool_eq": operator.eq,
    "bool_le": operator.le,
    "bool_lt": operator.lt,
    "bool_not": operator.ne,
    "bool_lin_eq": lambda weights, x, total: _dot(weights, x) == total,
    "bool_lin_le": lambda weights, x, total: _dot(weights, x) <= total,
    "array_bool_xor": lambda x: sum(x) % 2 == 1,
    "bool_clause": lambda positive, negative: any(positive) or not all(negative),
    "set_in": lambda x, members: x in members,
}

# So do these, whose plain name also takes a result after the stated number of arguments.
_CONNECTIVES: dict[str, tuple[int, Meaning]] = {
    "bool_and": (2, lambda a, b: a and b),
    "bool_or": (2, lambda a, b: a or b),
    "bool_xor": (2, operator.ne),
    "array_bool_and": (1, all),
    "array_bool_or": (1, any),
}
_REIFIABLE = _RELATIONS | {name: meaning for name, (_, meaning) in _CONNECTIVES.items()}

# These come plain and with _imp.
_CONSTRAINTS: dict[str, Meaning] = {
    "bool2int": operator.eq,
    "int_abs": lambda x, result: abs(x) == result,
    "int_plus": lambda x, y, result: x + y == result,
    "int_times": lambda x, y, result: x * y == result,
    "int_div": lambda x, y, result: y != 0 and _quotient(x, y) == result,
    "int_mod": lambda x, y, result: y != 0 and x - y * _quotient(x, y) == result,
    "int_min": lambda x, y, result: min(x, y) == result,
    "int_max": lambda x, y, result: max(x, y) == result,
    "int_pow": _power,
    "int_pow_fixed": _power,
    "array_int_minimum": lambda result, x: x and min(x) == result,
    "array_int_maximum": lambda result, x: x and max(x) == result,
    "array_int_element": _element,
    "array_bool_element": _element,
    "array_var_int_element": _element,
    "array_var_bool_element": _element,
    "all_different_int": _distinct,
    "fzn_all_different_int": _distinct,
    "hallset_all_different": _distinct,
    "hallset_all_different_except_0": lambda x: _distinct([value for value in x if value != 0]),
    "hallset_overlapping_alldiff": lambda x, groups: all(_distinct([x[i - 1] for i in group]) for group in groups),
    "hallset_global_cardinality": lambda x, cover, counts: [x.count(value) for value in cover] == counts,
    "hallset_value_precede_chain": _precede_chain,
    "hallset_nvalue": lambda count, x: len(set(x)) == count,
    "hallset_table": _table,
    "hallset_regular": _regular,
    "hallset_inverse": _inverse,
    "hallset_cumulative": _cumulative,
    "hallset_disjunctive": _disjunctive,
    "hallset_disjunctive_strict": _disjunctive_strict,
    "hallset_circuit": _circuit,
    "hallset_subcircuit": _subcircuit,
    "hallset_rooted": _rooted,
    "hallset_connected": _connected,
    "hallset_lex_less": operator.lt,
    "hallset_lex_lesseq": operator.le,
    "hallset_distance_cost": _distance_cost,
    "hallset_pair_cost": _pair_cost,
    "hallset_mixing_cost": lambda x, kinds, total: total == len(set(zip(x, kinds, strict=True))) - len(set(x)),
    "hallset_bin_packing_capa": _packs(operator.le),
    "hallset_bin_packing_load": _packs(operator.eq),
}

MEANINGS: dict[str, Meaning] = {
    **_RELATIONS,
    **_CONSTRAINTS,
    **{name: _with_optional_result(arity, meaning) for name, (arity, meaning) in _CONNECTIVES.items()},
    **{f"{name}_reif": _reified(meaning) for name, meaning in _REIFIABLE.items()},
    **{f"{name}_imp": _implied(meaning) for name, meaning in (_REIFIABLE | _CONSTRAINTS).items()},
}

# Calls that direct the search. Only an assumption says anything of a solution.
DIRECTIVES: dict[str, Meaning] = {
    **{
        f"fzn_on_restart_{name}": lambda *_: True
        for name in "status last_val_int last_val_bool sol_int sol_bool uniform_int complete".split()
    },
    "hallset_pareto": lambda _: True,
    "fzn_assume": all,
}
