"""CPMpy's global constraints that the engine has records for, by their names. CPMpy counts from 0."""

from collections.abc import Callable, Hashable, Iterable
from itertools import combinations, pairwise
from typing import Any

from cpmpy import NoOverlap

from hallset.cpmpy.draft import Draft, Literal, negation
from hallset.cpmpy.functions import Arguments, arithmetic, extremum
from translator import intsets
from translator.model.global_records import (
    COUNTS,
    STRICT,
    UNARY,
    AllDifferent,
    Circuit,
    Inverse,
    Lexicographic,
    Loads,
    Regular,
    Resource,
    Table,
)
from translator.model.records import AT_MOST, EQUAL, TIMES, Element
from translator.model.sums import Sum
from translator.model.variables import IntSet, Term, Variable

_WIDEST_ALPHABET = 256  # beyond it, an automaton's symbols are numbered without their gaps
# Versions of CPMpy differ on whether a task of no length may lie inside another.
_NO_OVERLAP = UNARY if NoOverlap([0, 1], [2, 0]).value() else STRICT


def _all_different(reader: Arguments, constraint: Any, condition: Literal) -> None:
    reader.draft.require(AllDifferent(reader.terms(constraint.args)), condition)


def _all_different_except(reader: Arguments, constraint: Any, condition: Literal) -> None:
    draft, terms = reader.draft, reader.terms(constraint.args[0])
    exempt = intsets.from_values([reader.constant(value) for value in constraint.args[1]])
    shifted = [draft.shifted(term, -exempt[0]) for term in terms] if exempt else terms
    if intsets.count(exempt) > 1:
        counted = [negation(draft.within(term, exempt)) for term in terms]
        shifted = [_or_zero(draft, term, literal) for term, literal in zip(shifted, counted, strict=True)]
    draft.require(AllDifferent(shifted, None, bool(exempt)), condition)


def _or_zero(draft: Draft, term: Term, literal: Literal) -> Term:
    flag = draft.flag(literal)
    return arithmetic(draft, TIMES, term, draft.indicator(flag) if isinstance(flag, Variable) else int(flag))


def _overlapping(reader: Arguments, constraint: Any, condition: Literal) -> None:
    draft, groups = reader.draft, [reader.terms(group) for group in constraint.args]
    places = {term: place for place, term in enumerate(dict.fromkeys(term for group in groups for term in group), 1)}
    if any(len(set(group)) < len(group) for group in groups):
        draft.require_any([], condition)
    else:
        subsets = [IntSet(intsets.from_values([places[term] for term in group])) for group in groups]
        draft.require(AllDifferent(list(places), subsets), condition)


def _circuit(reader: Arguments, constraint: Any, condition: Literal) -> None:
    reader.draft.require(Circuit(reader.terms(constraint.args), 0, False), condition)


def _inverse(reader: Arguments, constraint: Any, condition: Literal) -> None:
    forward, backward = map(reader.terms, constraint.args)
    reader.draft.require(Inverse(forward, 0, backward, 0), condition)


def _table(reader: Arguments, constraint: Any, condition: Literal) -> None:
    terms, rows = reader.terms(constraint.args[0]), constraint.args[1]
    if terms and len(rows):
        reader.draft.require(Table(terms, [reader.constant(cell) for row in rows for cell in row]), condition)
    elif not len(rows):
        reader.draft.require_any([], condition)


def _regular(reader: Arguments, constraint: Any, condition: Literal) -> None:
    word, moves, start, accepting = constraint.args
    _automaton(reader, word, moves, start, accepting, condition)


def _diagram(reader: Arguments, constraint: Any, condition: Literal) -> None:
    moves = [(node, symbol, target) for node, arcs in constraint.mapping.items() for symbol, target in arcs.items()]
    _automaton(reader, constraint.args[0], moves, constraint.root_node, [constraint.sink_node], condition)


def _automaton(
    reader: Arguments, word: Any, moves: list[Any], start: Hashable, accepting: Iterable[Hashable], condition: Literal
) -> None:
    draft, terms = reader.draft, reader.terms(word)
    names = dict.fromkeys([start, *(state for source, _, target in moves for state in (source, target))])
    states = {name: number for number, name in enumerate(names, 1)}
    alphabet = sorted({reader.constant(symbol) for _, symbol, _ in moves})
    if alphabet[-1] - alphabet[0] < _WIDEST_ALPHABET:
        alphabet = list(range(alphabet[0], alphabet[-1] + 1))
        symbols = [draft.shifted(term, 1 - alphabet[0]) for term in terms]
    else:
        symbols = [draft.variable([1, len(alphabet)]) for _ in terms]
        for symbol, term in zip(symbols, terms, strict=True):
            draft.require(Element(symbol, list(alphabet), term, False, True), condition)
    targets = {(source, symbol): states[target] for source, symbol, target in moves}
    table = [targets.get((state, symbol), 0) for state in states for symbol in alphabet]
    finals = IntSet(intsets.from_values([states[name] for name in accepting if name in states]))
    draft.require(Regular(symbols, len(alphabet), table, 1, finals), condition)


def _cardinality(reader: Arguments, constraint: Any, condition: Literal) -> None:
    terms, counts = reader.terms(constraint.args[0]), reader.terms(constraint.args[2])
    values = [reader.constant(value) for value in constraint.args[1]]
    for term in terms if constraint.closed else []:
        reader.draft.require_within(term, intsets.from_values(values), condition)
    for count in counts:
        reader.draft.require_within(count, [0, len(terms)], condition)
    reader.draft.require(Loads(terms, [1] * len(terms), values, counts, COUNTS), condition)


def _lexicographic(reader: Arguments, constraint: Any, condition: Literal) -> None:
    for earlier, later in pairwise(map(reader.terms, constraint.args)):
        reader.draft.require(Lexicographic(earlier, later, constraint.name.endswith("less")), condition)


def _tasks(
    reader: Arguments, timing: list[Any], presence: Any, condition: Literal
) -> tuple[list[Term], list[Term], list[Literal]]:
    """Starts, durations and presences. The timing is starts, durations and perhaps ends."""
    draft = reader.draft
    starts, durations, *ends = map(reader.terms, timing)
    present: list[Literal] = [True] * len(starts) if presence is None else [*map(reader.literal, presence)]
    for task, end in enumerate(ends[0] if ends else []):
        balance = Sum().add(1, starts[task]).add(1, durations[task]).add(-1, end)
        draft.require_relation(balance, EQUAL, draft.all_of([condition, present[task]]))
    return starts, _amounts(draft, durations, present, condition), present


def _amounts(draft: Draft, terms: list[Term], present: list[Literal], condition: Literal) -> list[Term]:
    """Only those of an absent task may be negative, and they count as 0."""
    amounts = list(terms)
    for task, term in enumerate(terms):
        if draft.span(term)[0] < 0:
            draft.require_relation(Sum().add(-1, term), AT_MOST, draft.all_of([condition, present[task]]))
            amounts[task] = extremum(draft, [term, 0], 1)
    return amounts


def _cumulative(reader: Arguments, constraint: Any, condition: Literal) -> None:
    draft, arguments = reader.draft, list(constraint.args)
    presence = arguments.pop() if constraint.name.endswith("optional") else None
    *timing, demand, capacity = arguments
    starts, durations, present = _tasks(reader, timing, presence, condition)
    demands = _amounts(draft, reader.terms(demand), present, condition)
    demands = [_or_zero(draft, term, literal) for term, literal in zip(demands, present, strict=True)]
    draft.require(Resource(starts, durations, demands, reader.term(capacity)), condition)


def _no_overlap(reader: Arguments, constraint: Any, condition: Literal) -> None:
    starts, durations, _ = _tasks(reader, list(constraint.args), None, condition)
    reader.draft.require(Resource(starts, durations, [1] * len(starts), 1, _NO_OVERLAP), condition)


def _no_overlap_optional(reader: Arguments, constraint: Any, condition: Literal) -> None:
    """An order for each pair that is present, and a resource of one unit to weigh their energy."""
    draft, (*timing, presence) = reader.draft, constraint.args
    starts, durations, present = _tasks(reader, timing, presence, condition)

    def is_before(task: int, other: int) -> Literal:
        return draft.relation(Sum().add(1, starts[task]).add(1, durations[task]).add(-1, starts[other]), AT_MOST)

    for a, b in combinations(range(len(starts)), 2):
        excuses = [negation(present[a]), negation(present[b])]
        if _NO_OVERLAP == UNARY:
            excuses += [draft.within(durations[task], [0, 0]) for task in (a, b)]
        draft.require_any([*excuses, is_before(a, b), is_before(b, a)], condition)
    draft.require(Resource(starts, durations, [_or_zero(draft, 1, literal) for literal in present], 1), condition)


# Each requires the constraint where the condition is true.
CONSTRAINTS: dict[str, Callable[[Arguments, Any, Literal], None]] = {
    "alldifferent": _all_different,
    "alldifferent_except_0": _all_different_except,
    "alldifferent_except_n": _all_different_except,
    "overlapping_alldifferent": _overlapping,
    "circuit": _circuit,
    "inverse": _inverse,
    "table": _table,
    "regular": _regular,
    "mdd": _diagram,
    "gcc": _cardinality,
    "lex_less": _lexicographic,
    "lex_lesseq": _lexicographic,
    "lex_chain_less": _lexicographic,
    "lex_chain_lesseq": _lexicographic,
    "cumulative": _cumulative,
    "cumulative_optional": _cumulative,
    "no_overlap": _no_overlap,
    "no_overlap_optional": _no_overlap_optional,
}
