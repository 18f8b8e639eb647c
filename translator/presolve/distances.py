"""Recognises an objective that is a distance cost written out, such as a sum of `weight * penalty[abs(x - y)]`.

The result only guides neighbourhood search, whose proposals the engine checks, so a wrong guess costs no answer.
"""

from collections.abc import Callable
from math import gcd
from typing import Final, cast, final

from propagator.trail import Trail
from translator.model import Constraint, Model, Variable
from translator.presolve.rows import row_of

MAX_SPAN: Final = 200
MIN_PAIRS: Final = 10

# The last argument of each, from the others.
FUNCTIONS: Final[dict[str, Callable[[list[int]], int]]] = {
    "int_abs": lambda a: abs(a[0]),
    "int_max": lambda a: max(a),
    "int_min": lambda a: min(a),
    "int_times": lambda a: a[0] * a[1],
    "int_div": lambda a: abs(a[0]) // max(abs(a[1]), 1) * (1 if a[0] * a[1] >= 0 else -1),
    "int_mod": lambda a: abs(a[0]) % max(abs(a[1]), 1) * (1 if a[0] >= 0 else -1),
    "bool2int": lambda a: a[0],
    "int_eq_reif": lambda a: int(a[0] == a[1]),
    "int_ne_reif": lambda a: int(a[0] != a[1]),
    "int_le_reif": lambda a: int(a[0] <= a[1]),
    "int_lt_reif": lambda a: int(a[0] < a[1]),
}


@final
class Term:
    """A value for each difference `first - second`, from minus the span up."""

    def __init__(self, first: Variable, second: Variable, values: list[int]) -> None:
        self.first = first
        self.second = second
        self.values = values


@final
class Distances:
    def __init__(self, pairs: list[tuple[Variable, Variable, int]], penalty: list[int]) -> None:
        self.pairs = pairs  # each with its weight
        self.penalty = penalty


def find_distances(model: Model, trail: Trail) -> Distances | None:
    """For a model that minimises."""
    objective = model.objective
    uses: dict[Variable, list[Constraint]] = {}
    seeds: list[tuple[Constraint, Variable, Variable]] = []
    ends: list[int] = []
    for constraint in model.constraints:
        trail.spend(32)
        variables = constraint.variables()
        for variable in variables:
            uses.setdefault(variable, []).append(constraint)
        declared = [variable for variable in variables if not variable.introduced and variable.domain is not None]
        if _is_difference(constraint, declared):
            seeds.append((constraint, declared[0], declared[1]))
            ends += [end for variable in declared if variable.domain for end in variable.domain.runs]
    if not isinstance(objective, Variable) or len(seeds) < MIN_PAIRS or not 0 < max(ends) - min(ends) <= MAX_SPAN:
        return None
    span = max(ends) - min(ends)
    terms: dict[Variable, Term] = {}
    for seed, first, second in seeds:
        if first.index > second.index:
            first, second = second, first
        given = {first: list(range(-span, span + 1)), second: [0] * (2 * span + 1)}
        waiting = [(seed, given)]
        while waiting:
            constraint, given = waiting.pop()
            trail.spend(16 * span)
            result = _evaluate(constraint, given)
            if result is not None and result[0] not in terms and result[0] is not objective:
                terms[result[0]] = Term(first, second, result[1])
                waiting += [(use, {result[0]: result[1]}) for use in uses[result[0]] if use is not constraint]
    return _as_distances(_collect(trail, objective, uses, terms), span)


def _is_difference(constraint: Constraint, declared: list[Variable]) -> bool:
    if constraint.name != "int_lin_eq" or len(declared) != 2 or len(cast(list[object], constraint.args[1])) != 3:
        return False
    row = row_of(constraint)
    return row is not None and sum(row.weights.get(variable, 0) for variable in declared) == 0


def _evaluate(constraint: Constraint, given: dict[Variable, list[int]]) -> tuple[Variable, list[int]] | None:
    """The constraint's one other variable, with its values, if those given decide it."""
    args = constraint.args
    if constraint.name == "int_lin_eq" and len(cast(list[object], args[1])) > 3:
        return None
    others = [variable for variable in constraint.variables() if variable not in given]
    if len(others) != 1 or not others[0].introduced:
        return None
    count = len(next(iter(given.values())))

    def column(argument: object) -> list[int]:
        return given[argument] if isinstance(argument, Variable) else [cast(int, argument)] * count

    row = row_of(constraint) if constraint.name == "int_lin_eq" else None
    if row is not None:
        rest, own = [row.limit] * count, 0
        for entry, weight in row.weights.items():
            if entry is others[0]:
                own += weight
            else:
                rest = [left - weight * value for left, value in zip(rest, column(entry), strict=True)]
        return (others[0], [value // own for value in rest]) if own else None
    if args[-1] is not others[0]:
        return None
    if constraint.name == "array_int_element":
        array = cast(list[int], args[1])
        return others[0], [array[index - 1] if 1 <= index <= len(array) else 0 for index in column(args[0])]
    function = FUNCTIONS.get(constraint.name.replace("_imp", "_reif"))
    if function is None:
        return None
    columns = [column(argument) for argument in args[:-1]]
    return others[0], [function([values[place] for values in columns]) for place in range(count)]


def _collect(
    trail: Trail, objective: Variable, uses: dict[Variable, list[Constraint]], terms: dict[Variable, Term]
) -> dict[tuple[Variable, Variable], list[int]]:
    """Adds up, pair by pair, the terms of the sum that defines the objective, and of the sums within that."""
    totals: dict[tuple[Variable, Variable], list[int]] = {}
    opened: set[Constraint] = set()
    waiting = [(objective, 1)]
    while waiting:
        trail.spend(200)
        variable, factor = waiting.pop()
        term = terms.get(variable)
        if term is not None:
            before = totals.get((term.first, term.second), [0] * len(term.values))
            totals[term.first, term.second] = [a + factor * b for a, b in zip(before, term.values, strict=True)]
            continue
        sums = [use for use in uses.get(variable, []) if use.name == "int_lin_eq" and use not in opened]
        row = row_of(sums[0]) if len(sums) == 1 else None
        if row is not None:
            opened.add(sums[0])
            own = row.weights.get(variable, 0)
            if abs(own) == 1:
                waiting += [
                    (part, -factor * weight * own) for part, weight in row.weights.items() if part is not variable
                ]
    return totals


def _as_distances(totals: dict[tuple[Variable, Variable], list[int]], span: int) -> Distances | None:
    """Succeeds if every pair's cost depends on the distance alone, and by the same table but for a factor."""
    pairs: list[tuple[Variable, Variable, int]] = []
    penalty: list[int] = []
    for (first, second), values in totals.items():
        least = min(values)
        weight = gcd(*[value - least for value in values])
        if weight:
            shape = [(value - least) // weight for value in values[span:]]
            if values != values[::-1] or shape != (penalty or shape):
                return None
            penalty = shape
            pairs.append((first, second, weight))
    while penalty and not penalty[-1]:
        penalty.pop()
    return Distances(pairs, penalty) if len(pairs) >= MIN_PAIRS else None
