"""Sums whose bounds cannot meet: one alone, or demands against limits on the same variables."""

from collections import defaultdict
from collections.abc import Iterator
from math import gcd

from hallset.explanation.reasons.facts import Facts, as_membership
from hallset.explanation.reasons.phrases import Phrases
from hallset.explanation.reasons.reason import Domains, Reason
from hallset.timetable.wording import counted
from propagator.exact import INFINITY
from translator.model.records import EQUAL, Linear
from translator.model.sums import Sum, excess
from translator.model.variables import Term, Variable

_MOST_TRIED = 8

Row = tuple[Linear, Sum]  # a record, and a sum that it holds at or below 0


def unreachable_sums(facts: Facts, phrases: Phrases) -> Iterator[Reason]:
    linears = [record for record in facts.model.constraints if isinstance(record, Linear)]
    rows = [(linear, row) for linear in linears for row in facts.rows(linear)]
    # The parts' own sums come first, and the longer ones say more.
    rows.sort(key=lambda pair: (pair[0].is_plain(), -len(pair[1].weights)))
    for linear, row in rows:
        yield from _alone(linear, row, facts, phrases)
    totals = {each.defines: excess(each) for each in linears if each.is_equation() and len(each.terms) > 2}
    rows_in_full = [(linear, _spelt_out(row, totals)) for linear, row in rows]
    own = [(linear, row) for linear, row in rows_in_full if not linear.is_plain()]
    for candidates in (own, rows_in_full) if len(own) < len(rows_in_full) else (own,):
        yield from _against_each_other([(linear, row) for linear, row in candidates if _sign(row)], facts, phrases)
    for linear, row in rows[:_MOST_TRIED]:
        yield from _alone(linear, row, facts.through_sums([linear]), phrases)


def _spelt_out(row: Sum, totals: dict[Variable | None, Sum]) -> Sum:
    """With the terms of each total in its place. A total is defined by a sum that equals 0."""
    full = Sum().add_sum(1, row)
    for variable, weight in row.weights.items():
        if variable in totals and (sign := totals[variable].weights.get(variable, 0)) in (1, -1):
            full.add_sum(-weight * sign, totals[variable])
    return full


def _sign(row: Sum) -> int:
    """1 for a limit on several variables, -1 for a demand on them, and otherwise 0."""
    signs = {1 if weight > 0 else -1 for weight in row.weights.values()}
    return signs.pop() if len(signs) == 1 and len(row.weights) > 1 else 0


def _side(row: Sum, sign: int) -> Sum:
    side = Sum()
    side.weights = {variable: sign * weight for variable, weight in row.weights.items() if sign * weight > 0}
    return side


def _bounds_used(row: Sum, facts: Facts) -> Domains:
    """Those that keep it from being less."""
    return {v: [facts.low(v), INFINITY] if w > 0 else [-INFINITY, facts.high(v)] for v, w in row.weights.items()}


def _conditions(records: list[Linear], facts: Facts) -> Domains:
    """A reified one may count by being false."""
    return {linear.condition: facts.runs(linear.condition) for linear in records}


def _is_finite(domains: Domains) -> bool:
    return [-INFINITY, INFINITY] not in domains.values()


def _alone(linear: Linear, row: Sum, facts: Facts, phrases: Phrases) -> Iterator[Reason]:
    if facts.least(row) <= 0 or not row.weights or not _is_finite(domains := _bounds_used(row, facts)):
        return
    lesser, greater = _side(row, 1), _side(row, -1)
    most = -facts.least(Sum().add_sum(-1, greater))

    def value(side: Sum, number: int) -> str:
        return phrases.value(next(iter(side.weights)), number) if list(side.weights.values()) == [1] else str(number)

    if not greater.weights:
        limit, least = value(lesser, -row.constant), value(lesser, facts.least(lesser))
        claim = f"{phrases.sum(lesser)} must be at most {limit}, but is at least {least}"
    elif not lesser.weights:
        demand = value(greater, row.constant)
        claim = f"{phrases.sum(greater)} must be at least {demand}, but can be at most {value(greater, most)}"
    else:
        lesser.constant, greater.constant = max(row.constant, 0), max(-row.constant, 0)
        claim = (
            f"{phrases.sum(lesser)} must not exceed {phrases.sum(greater)}, "
            f"but the first is at least {facts.least(lesser)} and the second at most {most + greater.constant}"
        )
    yield Reason("sum", f"The bounds cannot meet: {claim}.", [linear], domains | _conditions([linear], facts))


def _against_each_other(rows: list[Row], facts: Facts, phrases: Phrases) -> Iterator[Reason]:
    for chosen in _orientations(rows):
        demands = [_reduced(row) for _, row in chosen if _sign(row) < 0]
        limits = [_reduced(row) for _, row in chosen if _sign(row) > 0]
        total = Sum()
        for row in (*demands, *limits):
            total.add_sum(1, row)
        least, domains = _least_of_exclusive(total, facts)
        if least <= 0 or len(chosen) < 2 or not _is_finite(domains):
            continue
        first, second = (demands, limits) if demands else (limits, demands)
        goal = sum(row.constant for row in first) * (1 if demands else -1)
        subject = phrases.sum(_side(first[0], _sign(first[0]))) if len(first) == 1 else f"{len(first)} sums together"
        others = "another sum" if len(second) == 1 else counted(len(second), "other sum")
        if not demands:
            claim = f"{subject} must be at most {goal}, but their variables make at least {goal + least}"
        elif not limits:
            claim = f"{subject} must be at least {goal}, but their variables can make at most {goal - least}"
        else:
            claim = f"{subject} must be at least {goal}, but by {others} can be at most {goal - least}"
        records = [linear for linear, _ in chosen]
        yield Reason("sum", f"The bounds cannot meet: {claim}.", records, domains | _conditions(records, facts))


def _reduced(row: Sum) -> Sum:
    """The same row, with weights that have no common factor."""
    factor = gcd(*row.weights.values())
    reduced = Sum(-(-row.constant // factor))
    reduced.weights = {variable: weight // factor for variable, weight in row.weights.items()}
    return reduced


def _orientations(rows: list[Row]) -> Iterator[list[Row]]:
    """An equation may serve as a limit or as a demand. Those that share a variable, as rows and columns do, differ."""
    equations = dict.fromkeys(linear for linear, _ in rows if linear.relation == EQUAL)
    sharing = defaultdict(list)
    variables = {linear: row.weights for linear, row in rows}
    for linear, row in rows:
        for variable in row.weights:
            sharing[variable].append(linear)
    for first_sign in (1, -1) if equations else (1,):
        signs = {linear: _sign(row) for linear, row in rows if linear not in equations}
        reached = list(signs)
        for seed in [None, *equations]:
            if seed is not None and seed not in signs:
                signs[seed], reached = first_sign, [seed]
            for linear in reached:
                for other in (other for variable in variables[linear] for other in sharing[variable]):
                    if other not in signs:
                        signs[other] = -signs[linear]
                        reached.append(other)
            reached = []
        yield [(linear, row) for linear, row in rows if signs[linear] == _sign(row)]


def _least_of_exclusive(total: Sum, facts: Facts) -> tuple[int, Domains]:
    """A lower bound that counts only one of `x = 1`, `x = 2` and so on, with the bounds that it rests on."""
    tests = _equality_tests(facts)
    by_variable: defaultdict[Term, dict[int, int]] = defaultdict(dict)
    rest = Sum(total.constant)
    for variable, weight in total.weights.items():
        if weight < 0 and variable in tests and facts.high(variable):
            tested, value = tests[variable]
            by_variable[tested][value] = by_variable[tested].get(value, 0) + weight
        else:
            rest.add(weight, variable)
    least = facts.least(rest) + sum(min(weights.values()) for weights in by_variable.values())
    return least, _bounds_used(rest, facts)


def _equality_tests(facts: Facts) -> dict[Term, tuple[Term, int]]:
    """The variables that are 1 only if another has a certain value, and are otherwise 0."""
    tests: dict[Term, tuple[Term, int]] = {}
    for record in facts.model.constraints:
        if isinstance(record.condition, Variable) and (unary := as_membership(record)):
            if len(unary[1]) == 2 and unary[1][0] == unary[1][1]:
                tests[record.condition] = unary[0], unary[1][0]
    for linear in facts.in_force(Linear):
        if linear.is_equation() and linear.is_difference():
            for boolean, integer in (linear.terms, linear.terms[::-1]):
                if boolean in tests and isinstance(integer, Variable) and not integer.is_bool:
                    tests[integer] = tests[boolean]
    return tests
