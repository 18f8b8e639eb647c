"""Where tasks can stretch, their work in all cannot pass the capacity times the time there is.

Time-tabling sees only the least durations, so without this row it would have to try every way of sharing the time.
"""

from typing import Final, cast

from translator.model import Constraint, Variable
from translator.presolve.presolved import Presolved
from translator.presolve.rows import row_of

RESOURCES: Final = ("hallset_cumulative", "hallset_disjunctive", "hallset_disjunctive_strict")


def energy_rows(presolved: Presolved) -> list[Constraint]:
    stretchy = [
        constraint
        for constraint in presolved.model.constraints
        if constraint.name in RESOURCES and any(isinstance(d, Variable) for d in cast(list[object], constraint.args[1]))
    ]
    if not stretchy:
        return []
    ends = _latest_ends(presolved)
    rows = [_energy_row(presolved, constraint, ends) for constraint in stretchy]
    return [row for row in rows if row is not None]


def _latest_ends(presolved: Presolved) -> dict[tuple[object, object], int]:
    """Upper bounds on the sums of two variables, from short rows such as `start + duration <= end`."""
    ends: dict[tuple[object, object], int] = {}
    for constraint in presolved.model.constraints:
        row = row_of(constraint)
        if row is None or len(row.weights) > 3:
            continue
        for sign in (1, -1) if row.is_equation else (1,):
            pair = [variable for variable, weight in row.weights.items() if sign * weight == 1]
            rest = [(variable, sign * weight) for variable, weight in row.weights.items() if sign * weight != 1]
            if len(pair) == 2 and all(presolved.is_narrow(variable) for variable, _ in rest):
                most = sign * row.limit - sum(min(w * end for end in presolved.span(v)) for v, w in rest)
                for key in ((pair[0], pair[1]), (pair[1], pair[0])):
                    ends[key] = min(ends.get(key, most), most)
    return ends


def _energy_row(
    presolved: Presolved, resource: Constraint, ends: dict[tuple[object, object], int]
) -> Constraint | None:
    args = resource.args
    starts, durations = cast(list[object], args[0]), cast(list[object], args[1])
    demands: list[object] = cast(list[object], args[2]) if len(args) > 2 else [1] * len(starts)
    capacity: object = args[3] if len(args) > 2 else 1
    if not len(starts) == len(durations) == len(demands):
        return None  # lowering reports it
    if not all(presolved.is_narrow(value) for value in [*starts, *durations, *demands, capacity]):
        return None
    begin = min(presolved.span(start)[0] for start in starts)
    end = begin
    for start, duration in zip(starts, durations, strict=True):
        latest = presolved.span(start)[1] + presolved.span(duration)[1]
        end = max(end, min(latest, ends.get((start, duration), latest)))
    weights = [max(0, presolved.span(demand)[0]) for demand in demands]
    energy = max(0, presolved.span(capacity)[1]) * (end - begin)
    if sum(weight * presolved.span(duration)[1] for weight, duration in zip(weights, durations, strict=True)) <= energy:
        return None
    return Constraint("int_lin_le", [weights, durations, energy], "", resource.line)
