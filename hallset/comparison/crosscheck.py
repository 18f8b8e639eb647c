"""Finds the claims about one instance that some solution contradicts."""

import threading
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from hallset.comparison.assignments import identity
from hallset.comparison.execution import Record
from hallset.comparison.findings import Disagreement, is_less, key_of
from hallset.comparison.instances import Instance
from hallset.comparison.verification import library_fault
from hallset.toolchain.outcome import Status


@dataclass(frozen=True)
class _Witness:
    """One solution of one run."""

    record: Record
    position: int

    @property
    def values(self) -> dict[str, Any]:
        return self.record.solutions[self.position]


def disagreements(instance: Instance, records: list[Record], sign: int, cancel: threading.Event) -> list[Disagreement]:
    """At most one of each kind for a run. A solution known to be invalid is no evidence against anyone else."""
    witnesses: dict[str, _Witness] = {}
    for wanted in (True, None):  # verified ones first
        for record in records:
            for position, verdict in enumerate(record.verdicts):
                # The unchecked solutions of a run that was caught out are as doubtful as the checked ones.
                if verdict is wanted and (wanted or False not in record.verdicts):
                    witnesses.setdefault(identity(record.solutions[position]), _Witness(record, position))
    causes: dict[str, str] = {}

    def cause(witness: _Witness) -> str:
        verdict = witness.record.verdicts[witness.position]
        if verdict is None or cancel.is_set():
            return ""
        if (text := identity(witness.values)) not in causes:
            objective = witness.record.run.objective
            causes[text] = library_fault(instance.job, instance.types, witness.values, objective, verdict, cancel)
        return causes[text]

    return [
        Disagreement(*key_of(record.run), problem, shown.values if shown else None, cause(shown) if shown else "")
        for record in records
        for problem, shown in _problems(record, records, witnesses, sign)
    ]


def _problems(
    record: Record, records: list[Record], witnesses: dict[str, _Witness], sign: int
) -> Iterator[tuple[str, _Witness | None]]:
    run = record.run
    if False in record.verdicts:
        claim = "" if run.objective is None else f" with objective {run.objective}"
        yield (
            f"gave this as a solution{claim}, and the model rejects it",
            _Witness(record, record.verdicts.index(False)),
        )
    if run.status in (Status.UNSATISFIABLE, Status.ALL_SOLUTIONS):
        own = set(map(identity, record.solutions))
        if missed := [witness for text, witness in witnesses.items() if text not in own]:
            claim = f"listed all solutions and missed {len(missed)}" if own else "says there is no solution"
            yield f"{claim}, but {missed[0].record.run.contender} found this one", missed[0]
    if run.status == Status.OPTIMAL and run.objective is not None and False not in record.verdicts:
        rivals = [
            (sign * other.run.objective, number)
            for number, other in enumerate(records)
            if other.run.objective is not None and False not in other.verdicts
        ]
        value, number = min(rivals)
        if is_less(value, sign * run.objective):
            best = records[number]
            problem = (
                f"says {run.objective} is optimal, but {best.run.contender} reached {best.run.objective} with this"
            )
            yield problem, _Witness(best, -1)
    if run.status == Status.UNBOUNDED:
        if other := next((r.run for r in records if r.run.status in (Status.OPTIMAL, Status.UNSATISFIABLE)), None):
            yield f"says the objective is unbounded, but {other.contender} says {other.status}", None
