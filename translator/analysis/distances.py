"""Recognises an objective that is a distance cost written out, such as a sum of `weight * penalty[abs(x - y)]`.

The result only guides neighbourhood search, whose proposals the engine checks, so a wrong guess costs no answer.
"""

from math import gcd
from typing import Final, final

from translator.analysis.definitions import Definitions
from translator.analysis.evaluation import Known, can_evaluate, evaluate
from translator.analysis.facts import Facts
from translator.model.records import Linear, Record
from translator.model.sums import excess
from translator.model.variables import Variable

MAX_SPAN: Final = 200
MIN_PAIRS: Final = 10

Pair = tuple[Variable, Variable]


@final
class Distances:
    def __init__(self, pairs: list[tuple[Variable, Variable, int]], penalty: list[int]) -> None:
        self.pairs = pairs  # each with its weight
        self.penalty = penalty


def find_distances(facts: Facts) -> Distances | None:
    definitions = facts.definitions()
    seeds = {record: pair for record in definitions.order if (pair := _compared(definitions, record)) is not None}
    ends = [end for pair in seeds.values() for variable in pair for end in facts.model.span(variable)]
    if len(seeds) < MIN_PAIRS or not 0 < max(ends) - min(ends) <= MAX_SPAN:
        return None
    span = max(ends) - min(ends)
    count = 2 * span + 1
    pair_of: dict[Variable, Pair] = {}
    values: Known = {}  # for each difference of its pair, from minus the span up
    for record in definitions.order:
        inputs, result = definitions.inputs(record), definitions.results[record][0]
        pair, known = seeds.get(record), values
        if pair is not None:
            known = {pair[0]: list(range(-span, span + 1)), pair[1]: [0] * count}
        elif inputs and inputs[0] in pair_of and all(pair_of.get(each) == pair_of[inputs[0]] for each in inputs):
            pair = pair_of[inputs[0]]
        if pair is not None and can_evaluate(record):
            facts.clock.spend(16 * span)
            pair_of[result] = pair
            values[result] = [value or 0 for value in evaluate(record, result, known, count)]
    totals: dict[Pair, list[int]] = {}
    for term, weight in facts.cost().weights.items():
        if term in pair_of:
            before = totals.get(pair_of[term], [0] * count)
            totals[pair_of[term]] = [total + weight * value for total, value in zip(before, values[term], strict=True)]
    return _as_distances(totals, span)


def _compared(definitions: Definitions, record: Record) -> Pair | None:
    """The two declared variables of whose difference its result is a function."""
    if not isinstance(record, Linear) or len(record.terms) > 3:
        return None
    inputs, weights = definitions.inputs(record), excess(record).weights
    if len(inputs) != 2 or any(variable.introduced or variable not in weights for variable in inputs):
        return None
    first, second = inputs if inputs[0].index < inputs[1].index else inputs[::-1]
    return (first, second) if weights[first] == -weights[second] else None


def _as_distances(totals: dict[Pair, list[int]], span: int) -> Distances | None:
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
