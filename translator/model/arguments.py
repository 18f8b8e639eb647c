"""Records from arguments that have the right types, and must also fit together."""

from typing import Any

from translator.errors import FlatZincError
from translator.model.floats import FloatFunction, FloatLinear
from translator.model.global_records import (
    COUNTS,
    SHARED,
    AllDifferent,
    Loads,
    MixingCost,
    PairCost,
    Reachability,
    Regular,
    Resource,
    Table,
)
from translator.model.records import EQUAL, POWER, Linear, Record
from translator.model.variables import IntSet, Term, Variable


def _require(held: bool, cause: str) -> None:
    if not held:
        raise FlatZincError(0, cause)


def _in_step(given: list[Any], what: str, others: list[Any], of_what: str) -> None:
    if len(given) != len(others):
        raise FlatZincError(0, f"{len(given)} {what} are given for {len(others)} {of_what}")


def linear(weights: list[int], terms: list[Term], relation: int, limit: Term) -> Record:
    _in_step(weights, "weights", terms, "variables")
    if isinstance(limit, Variable):
        return Linear([-1, *weights], [limit, *terms], relation, 0)
    return Linear(weights, terms, relation, limit)


def overlapping(terms: list[Term], subsets: list[IntSet]) -> Record:
    is_inside = all(not subset.runs or (subset.runs[0] >= 1 and subset.runs[-1] <= len(terms)) for subset in subsets)
    _require(is_inside, f"a group has an index outside 1..{len(terms)}")
    return AllDifferent(terms, subsets)


def cardinality(terms: list[Term], cover: list[int], counts: list[Term]) -> Record:
    _in_step(counts, "counts", cover, "values")
    return Loads(terms, [1] * len(terms), cover, counts, COUNTS)


def packing(loads: list[Term], bins: list[Term], weights: list[int], first: int, kind: int) -> Record:
    _in_step(weights, "weights", bins, "items")
    _require(min([0, *weights]) == 0, "weights may not be negative")
    return Loads(bins, weights, [first + place for place in range(len(loads))], loads, kind)


def resource(
    starts: list[Term], durations: list[Term], demands: list[Term], capacity: Term, kind: int = SHARED
) -> Record:
    _in_step(durations, "durations", starts, "tasks")
    _in_step(demands, "demands", starts, "tasks")
    return Resource(starts, durations, demands, capacity, kind)


def graph(tails: list[int], heads: list[int], nodes: list[Term], edges: list[Term], roots: list[Term] | None) -> Record:
    are_as_many = len(tails) == len(heads) == len(edges)
    _require(are_as_many, f"{len(tails)} and {len(heads)} ends are given for {len(edges)} edges")
    _require(all(1 <= node <= len(nodes) for node in tails + heads), f"an edge has an end outside 1..{len(nodes)}")
    _in_step(nodes if roots is None else roots, "roots", nodes, "nodes")
    return Reachability(tails, heads, nodes, edges, roots)


def table(terms: list[Term], cells: list[int]) -> Record:
    makes_rows = len(terms) > 0 and len(cells) % len(terms) == 0
    _require(makes_rows, f"{len(cells)} values do not make rows for {len(terms)} variables")
    return Table(terms, cells)


def regular(word: list[Term], states: int, symbols: int, moves: list[int], start: int, accepting: IntSet) -> Record:
    fits = min(states, symbols) >= 1 and len(moves) == states * symbols
    _require(fits, f"{len(moves)} transitions do not fit {states} states and {symbols} symbols")
    _require(1 <= start <= states and all(0 <= move <= states for move in moves), f"a state is outside 1..{states}")
    return Regular(word, symbols, moves, start, accepting)


def pair_cost(args: list[Any]) -> Record:
    record = PairCost(args[0], args[1], args[2], args[3], args[4], args[5:-1], args[-1])
    count, columns = len(record.terms), record.corner[2] if record.corner else 1
    are_as_many = len(record.firsts) == len(record.seconds) == len(record.weights)
    _require(are_as_many, "the pairs and their weights differ in number")
    _require(all(1 <= at <= count for at in record.firsts + record.seconds), f"a pair has an index outside 1..{count}")
    _require(min([0, *record.weights, *record.costs]) == 0, "weights and costs may not be negative")
    makes_rows = columns >= 1 and len(record.costs) % columns == 0
    _require(makes_rows, f"{len(record.costs)} costs do not make rows of {columns}")
    return record


def mixing_cost(bins: list[Term], kinds: list[int], total: Term) -> Record:
    _in_step(kinds, "kinds", bins, "items")
    return MixingCost(bins, kinds, total)


def float_linear(weights: list[Any], terms: list[object], relation: int, limit: Any) -> Record:
    _in_step(weights, "weights", terms, "variables")
    return FloatLinear([float(weight) for weight in weights], terms, relation, float(limit))


def float_balance(signs: list[float], terms: list[Any], relation: int) -> Record:
    """Compares a sum with 0. One constant becomes the limit, which is read more kindly than a weight."""
    for at, term in enumerate(terms):
        if not isinstance(term, Variable):
            limit = -signs[at] * float(term)
            return FloatLinear(signs[:at] + signs[at + 1 :], terms[:at] + terms[at + 1 :], relation, limit)
    return FloatLinear(signs, terms, relation, 0.0)


def float_quotient(dividend: object, divisor: Any, result: object) -> Record | None:
    is_linear = not isinstance(divisor, Variable) and divisor != 0
    return FloatLinear([1.0, -float(divisor)], [dividend, result], EQUAL, 0.0) if is_linear else None


def float_power(base: object, exponent: Any, result: object) -> Record | None:
    is_whole = not isinstance(exponent, Variable) and exponent in range(64)
    return FloatFunction(POWER, [base], result, int(exponent)) if is_whole else None
