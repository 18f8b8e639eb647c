"""Traces a conflict under assumptions back to the assumptions that cause it (Eén and Sörensson 2003)."""

from mypy_extensions import i64

from propagator.engine import Engine
from propagator.learning.explanation import explain_conflict, explain_event
from propagator.literals import AT_LEAST, KIND_BITS, KIND_MASK
from propagator.reasons import DECISION
from propagator.trail import FACT, REASON, STRIDE

Fact = tuple[int, int]  # a literal and 0, or ~view and a lower bound


def trace_conflict(engine: Engine, first: i64) -> tuple[list[Fact], dict[int, int]]:
    """The decisions from the event `first` on that cause it, and the earlier events with the bounds needed of them."""
    decisions: list[Fact] = []
    earlier: dict[int, int] = {}
    needed: dict[int, int] = {}
    start = engine.premise_top
    explain_conflict(engine)
    event = engine.top
    while True:
        for position in range(start, engine.premise_top, 2):
            premise, bound = int(engine.premises[position]), int(engine.premises[position + 1])
            events = needed if premise >= first else earlier
            events[premise] = max(events.get(premise, bound), bound)
        engine.spend(8 + engine.premise_top - start)
        engine.premise_top = start
        if not needed:
            return decisions, earlier
        event -= STRIDE
        while event not in needed:
            event -= STRIDE
        fact = engine.events[event + FACT]
        value: i64 = needed.pop(event)
        if engine.events[event + REASON] == DECISION:
            decisions.append((fact, value if fact < 0 else i64(0)))
        else:
            explain_event(engine, event, value)


def find_core(engine: Engine) -> list[Fact]:
    """A bound in it may be weaker than the one assumed."""
    if engine.infeasible:
        return []
    is_unmade = engine.conflict_reason == DECISION  # an assumption could not even be made
    unmade: list[Fact] = [(engine.conflict_fact, engine.conflict_value)] if is_unmade else []
    return unmade + trace_conflict(engine, 0)[0]


def as_fact(engine: Engine, literal: i64) -> Fact:
    """In the form that a core names it."""
    if engine.meaning[literal] & KIND_MASK == AT_LEAST:
        return ~(engine.meaning[literal] >> KIND_BITS), engine.threshold[literal]
    return literal, 0


def places_in(assumed: list[Fact], core: list[Fact]) -> list[int]:
    """For each fact of the core, the place of the weakest assumption that gives it."""
    givers: dict[int, list[tuple[int, int]]] = {}
    for place, (fact, value) in enumerate(assumed):
        givers.setdefault(fact, []).append((value, place))
    return [min([giver for giver in givers[fact] if giver[0] >= needed])[1] for fact, needed in core]
