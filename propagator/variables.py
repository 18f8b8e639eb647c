"""Making variables, and the literals that speak of their values."""

from librt.vecs import append
from mypy_extensions import i64

from propagator.literals import (
    ALWAYS,
    AT_LEAST,
    EQUAL,
    FALSE,
    KIND_BITS,
    NEVER,
    OPEN,
    OPEN_WAS_TRUE,
    PLAIN,
    TRUE,
    UNEQUAL,
)
from propagator.trail import FIRST_ATOM, NEW, OLD, PREVIOUS, Trail


def new_variable(trail: Trail, low: i64, high: i64) -> i64:
    """The view of a new variable over low..high, which must not be empty."""
    view: i64 = len(trail.lows)
    trail.lows = append(append(trail.lows, low), -high)
    trail.root_lows = append(append(trail.root_lows, low), -high)
    trail.last = append(append(trail.last, 0), 0)
    trail.ahead = append(append(trail.ahead, 0), 0)
    trail.dense = append(trail.dense, 0)
    trail.origin = append(trail.origin, 0)
    trail.size = append(trail.size, 0)
    trail.finger = append(trail.finger, 0)
    trail.declared += 1
    return view


def new_boolean(trail: Trail) -> i64:
    trail.declared += 1
    return _new_literals(trail, PLAIN, 0, PLAIN, 0)


def _new_literals(trail: Trail, meaning: i64, threshold: i64, opposite_meaning: i64, opposite_threshold: i64) -> i64:
    literal: i64 = len(trail.truth)
    trail.truth = append(append(trail.truth, OPEN), OPEN_WAS_TRUE)
    trail.meaning = append(append(trail.meaning, meaning), opposite_meaning)
    trail.threshold = append(append(trail.threshold, threshold), opposite_threshold)
    trail.above = append(append(trail.above, 0), 0)
    trail.event_of = append(trail.event_of, 0)
    trail.pinned = append(trail.pinned, 1)
    return literal


def make_dense(trail: Trail, view: i64) -> None:
    """At the root, gives a variable an equality literal for each value between its bounds."""
    view &= ~1
    variable = view >> 1
    low = trail.lows[view]
    count = 1 - trail.lows[view ^ 1] - low
    trail.dense[variable] = len(trail.truth)
    trail.origin[variable] = low
    trail.size[variable] = count
    for offset in range(count):
        _new_literals(trail, view << KIND_BITS | EQUAL, low + offset, view << KIND_BITS | UNEQUAL, low + offset)
    if count == 1:
        trail.truth[trail.dense[variable]] = TRUE
        trail.truth[trail.dense[variable] ^ 1] = FALSE


def bound_literal(trail: Trail, view: i64, value: i64) -> i64:
    """The literal `view >= value`, made if need be and kept for good. This may be called at any depth."""
    literal = learnt_bound_literal(trail, view, value)
    trail.pinned[literal >> 1] = 1
    return literal


def learnt_bound_literal(trail: Trail, view: i64, value: i64) -> i64:
    """The same, but a literal made here is released once no clause mentions it."""
    if value <= trail.root_lows[view]:
        return ALWAYS
    if value > -trail.root_lows[view ^ 1]:
        return NEVER
    if view & 1:
        return learnt_bound_literal(trail, view ^ 1, 1 - value) ^ 1
    weaker: i64 = 0
    stronger = trail.finger[view >> 1]
    if stronger and trail.threshold[stronger] >= value:
        weaker = _below(trail, stronger)
        while weaker and trail.threshold[weaker] >= value:
            stronger = weaker
            weaker = _below(trail, stronger)
    else:
        while stronger and trail.threshold[stronger] < value:
            weaker = stronger
            stronger = trail.above[weaker]
    literal = stronger
    if not stronger or trail.threshold[stronger] != value:
        literal = _new_bound_literal(trail, view, value)
        if stronger:
            trail.above[literal] = stronger
            trail.above[stronger ^ 1] = literal ^ 1
        if weaker:
            trail.above[weaker] = literal
            trail.above[literal ^ 1] = weaker ^ 1
        _backdate(trail, view, literal)
        _backdate(trail, view ^ 1, literal ^ 1)
    trail.finger[view >> 1] = literal
    return literal


def _new_bound_literal(trail: Trail, view: i64, value: i64) -> i64:
    literal = i64(trail.released.pop()) if trail.released else _new_literals(trail, PLAIN, 0, PLAIN, 0)
    trail.pinned[literal >> 1] = 0
    trail.truth[literal] = OPEN
    trail.truth[literal ^ 1] = OPEN_WAS_TRUE
    trail.meaning[literal] = view << KIND_BITS | AT_LEAST
    trail.meaning[literal ^ 1] = (view ^ 1) << KIND_BITS | AT_LEAST
    trail.threshold[literal] = value
    trail.threshold[literal ^ 1] = 1 - value
    return literal


def release_bound_literal(trail: Trail, literal: i64) -> None:
    """Takes an even literal that no clause or reason mentions out of its variable's chain and history."""
    weaker = _below(trail, literal)
    stronger = trail.above[literal]
    trail.finger[trail.meaning[literal] >> (KIND_BITS + 1)] = stronger or weaker
    if weaker:
        trail.above[weaker] = stronger
    if stronger:
        trail.above[stronger ^ 1] = trail.above[literal ^ 1]
    for side in range(literal, literal + 2):
        view = trail.meaning[side] >> KIND_BITS
        if trail.ahead[view] == side:
            trail.ahead[view] = trail.above[side]
        event = trail.last[view]
        while event:
            if trail.events[event + FIRST_ATOM] == side:
                trail.events[event + FIRST_ATOM] = trail.above[side]
            event = trail.events[event + PREVIOUS]
        trail.above[side] = 0
        trail.meaning[side] = PLAIN
    trail.truth[literal] = TRUE  # so that nothing branches on it
    trail.truth[literal ^ 1] = FALSE
    trail.pinned[literal >> 1] = 1
    trail.released.append(literal)


def _below(trail: Trail, literal: i64) -> i64:
    opposite = trail.above[literal ^ 1]
    return opposite ^ 1 if opposite else i64(0)


def _backdate(trail: Trail, view: i64, literal: i64) -> None:
    """Rewrites the view's history as if the new literal had always been there."""
    value = trail.threshold[literal]
    successor = trail.above[literal]
    if trail.lows[view] < value and trail.ahead[view] == successor:
        trail.ahead[view] = literal
    events = trail.events
    event = trail.last[view]
    while event:
        if events[event + OLD] < value:
            if events[event + FIRST_ATOM] == successor:
                events[event + FIRST_ATOM] = literal
            if events[event + NEW] >= value:
                trail.truth[literal] = TRUE
                trail.truth[literal ^ 1] = FALSE
                trail.event_of[literal >> 1] = event
        event = events[event + PREVIOUS]
