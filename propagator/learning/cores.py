"""Traces a conflict under assumptions back to the assumptions that cause it (Eén and Sörensson 2003)."""

from mypy_extensions import i64

from propagator.engine import Engine
from propagator.learning.explanation import explain_conflict, explain_event
from propagator.reasons import DECISION
from propagator.trail import FACT, REASON, STRIDE


def find_core(engine: Engine) -> list[tuple[int, int]]:
    """Each is a literal and 0, or ~view and a lower bound, which may be weaker than the one assumed."""
    core: list[tuple[int, int]] = []
    if engine.infeasible:
        return core
    if engine.conflict_reason == DECISION:  # an assumption could not even be made
        core.append((engine.conflict_fact, engine.conflict_value))
    needed: dict[int, int] = {}  # by event
    start = engine.premise_top
    explain_conflict(engine)
    event = engine.top
    while True:
        for position in range(start, engine.premise_top, 2):
            premise, bound = int(engine.premises[position]), int(engine.premises[position + 1])
            needed[premise] = max(needed.get(premise, bound), bound)
        engine.spend(8 + engine.premise_top - start)
        engine.premise_top = start
        if not needed:
            return core
        event -= STRIDE
        while event not in needed:
            event -= STRIDE
        fact = engine.events[event + FACT]
        value: i64 = needed.pop(event)
        if engine.events[event + REASON] == DECISION:
            core.append((fact, value if fact < 0 else i64(0)))
        else:
            explain_event(engine, event, value)
