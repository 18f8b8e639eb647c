"""Turns the reason for a change into premises, on top of the store's premise stack."""

from mypy_extensions import i64

from propagator.clauses import LITERALS, SIZE
from propagator.engine import Engine
from propagator.literals import KIND_BITS
from propagator.reasons import (
    BY_BOUND,
    BY_CLAUSE,
    BY_LITERAL,
    FIXED,
    LAZY,
    SKIPPED,
    STORED,
    TAG_BITS,
    TAG_MASK,
    first_field,
    second_field,
)
from propagator.trail import FACT, OLD, PREVIOUS, REASON


def explain_event(engine: Engine, event: i64, needed: i64) -> None:
    """For an event that is no decision. If it raised a bound, only `view >= needed` is explained."""
    reason = engine.events[event + REASON]
    fact = engine.events[event + FACT]
    tag = reason & TAG_MASK
    if tag == BY_BOUND:
        rise = reason >> TAG_BITS
        value = engine.threshold[fact]
        engine.push_premise(rise, (-value if ~engine.events[rise + FACT] & 1 else value) + 1)
    elif tag == SKIPPED:
        old = engine.events[event + OLD]
        if old > engine.root_low(~fact):
            engine.push_premise(engine.events[event + PREVIOUS], old)
        for value in range(old, needed):
            engine.because(engine.equality(~fact, value) ^ 1)
    elif tag == FIXED:
        engine.because_bounds(engine.meaning[fact] >> KIND_BITS)
    else:
        _explain_reason(engine, reason, event, needed)


def explain_conflict(engine: Engine) -> None:
    """Gives premises that cannot all hold."""
    fact = engine.conflict_fact
    reason = engine.conflict_reason
    needed = engine.conflict_value
    if fact >= 0:
        engine.because(fact ^ 1)
    else:
        if reason & TAG_MASK == LAZY:
            needed = engine.high(~fact) + 1  # the least that fails leaves the propagator the most room
        engine.because_high(~fact, needed - 1)
    _explain_reason(engine, reason, engine.top, needed)


def _explain_reason(engine: Engine, reason: i64, event: i64, needed: i64) -> None:
    tag = reason & TAG_MASK
    if tag == BY_LITERAL:
        engine.because(reason >> TAG_BITS)
    elif tag == BY_CLAUSE:
        arena = engine.clauses.arena
        body = (reason >> TAG_BITS) + LITERALS
        for position in range(body + 1, body + i64(arena[body - LITERALS + SIZE])):
            engine.because(i64(arena[position]) ^ 1)
    elif tag == STORED:
        for position in range(first_field(reason), second_field(reason), 2):
            engine.push_premise(engine.premises[position], engine.premises[position + 1])
    elif tag == LAZY:
        engine.queue.propagators[first_field(reason)].explain(engine, second_field(reason), event, needed)
