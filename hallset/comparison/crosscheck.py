"""Finds the claims about one instance that some solution contradicts."""

import math
from collections.abc import Iterator
from typing import Any

from hallset.comparison.execution import Record
from hallset.comparison.results import Disagreement
from hallset.comparison.verification import condition
from hallset.toolchain.outcome import Status

Witness = tuple[Record, dict[str, Any]]


def disagreements(records: list[Record], maximising: bool) -> list[Disagreement]:
    """At most one of each kind for a run. A solution known to be invalid is no evidence against anyone else."""
    witnesses: dict[str, Witness] = {}
    for wanted in (True, None):  # verified ones first
        for record in records:
            for values, verdict in zip(record.solutions, record.verdicts, strict=True):
                # The unchecked solutions of a run that was caught out are as doubtful as the checked ones.
                if verdict is wanted and (wanted or False not in record.verdicts):
                    witnesses.setdefault(condition(values), (record, values))
    return [
        Disagreement(record.run.instance, record.run.contender, record.run.seed, problem, solution)
        for record in records
        for problem, solution in _problems(record, records, witnesses, maximising)
    ]


def _problems(
    record: Record, records: list[Record], witnesses: dict[str, Witness], maximising: bool
) -> Iterator[tuple[str, dict[str, Any] | None]]:
    run = record.run
    if False in record.verdicts:
        claim = "" if run.objective is None else f" with objective {run.objective}"
        yield (
            f"gave this as a solution{claim}, and the model rejects it",
            record.solutions[record.verdicts.index(False)],
        )
    if run.status in (Status.UNSATISFIABLE, Status.ALL_SOLUTIONS):
        own = set(map(condition, record.solutions))
        if missed := [witness for text, witness in witnesses.items() if text not in own]:
            finder, values = missed[0]
            claim = f"listed all solutions and missed {len(missed)}" if own else "says there is no solution"
            yield f"{claim}, but {finder.run.contender} found this one", values
    if run.status == Status.OPTIMAL and run.objective is not None and False not in record.verdicts:
        sign = -1 if maximising else 1
        rivals = [
            (sign * other.run.objective, number)
            for number, other in enumerate(records)
            if other.run.objective is not None and False not in other.verdicts
        ]
        value, number = min(rivals)
        if _is_less(value, sign * run.objective):
            best = records[number]
            problem = (
                f"says {run.objective} is optimal, but {best.run.contender} reached {best.run.objective} with this"
            )
            yield problem, best.solutions[-1]
    if run.status == Status.UNBOUNDED:
        if other := next((r.run for r in records if r.run.status in (Status.OPTIMAL, Status.UNSATISFIABLE)), None):
            yield f"says the objective is unbounded, but {other.contender} says {other.status}", None


def _is_less(left: float, right: float) -> bool:
    exact = isinstance(left, int) and isinstance(right, int)
    return left < right and (exact or not math.isclose(left, right, rel_tol=1e-4, abs_tol=1e-6))
