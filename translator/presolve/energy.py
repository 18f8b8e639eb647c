"""Where tasks can stretch, their work in all cannot pass the capacity times the time there is.

Time-tabling sees only the least durations, so without this row it would have to try every way of sharing the time.
"""

from collections.abc import Callable

from translator.model.global_records import Resource
from translator.model.model import Model
from translator.model.records import AT_MOST, Linear
from translator.model.sums import as_row, sides
from translator.model.variables import Term, variables_in


def add_energy_rows(model: Model, poll: Callable[[], None]) -> None:
    resources = [record for record in model.constraints if isinstance(record, Resource) and record.is_plain()]
    stretchy = [resource for resource in resources if variables_in([resource.durations])]
    ends = _latest_ends(model) if stretchy else {}
    for resource in stretchy:
        poll()
        _add_energy_row(model, resource, ends)


def _latest_ends(model: Model) -> dict[tuple[Term, Term], int]:
    """Upper bounds on the sums of two variables, from short rows such as `start + duration <= end`."""
    ends: dict[tuple[Term, Term], int] = {}
    for record in model.constraints:
        row = as_row(record)
        if row is None or len(row.terms) > 3:
            continue
        for side in sides(row):
            pair = [variable for variable, weight in side.weights.items() if weight == 1]
            rest = [(variable, weight) for variable, weight in side.weights.items() if weight != 1]
            if len(pair) == 2 and all(model.is_narrow(variable) for variable, _ in rest):
                most = -side.constant - sum(min(w * end for end in model.span(v)) for v, w in rest)
                for key in ((pair[0], pair[1]), (pair[1], pair[0])):
                    ends[key] = min(ends.get(key, most), most)
    return ends


def _add_energy_row(model: Model, resource: Resource, ends: dict[tuple[Term, Term], int]) -> None:
    starts, durations = resource.starts, resource.durations
    if not all(model.is_narrow(term) for term in [*starts, *durations, *resource.demands, resource.capacity]):
        return
    begin = end = min(model.span(start)[0] for start in starts)
    for start, duration in zip(starts, durations, strict=True):
        latest = model.span(start)[1] + model.span(duration)[1]
        end = max(end, min(latest, ends.get((start, duration), latest)))
    weights = [max(0, model.span(demand)[0]) for demand in resource.demands]
    energy = max(0, model.span(resource.capacity)[1]) * (end - begin)
    if sum(weight * model.span(duration)[1] for weight, duration in zip(weights, durations, strict=True)) > energy:
        model.constraints.append(Linear(weights, durations, AT_MOST, energy).at(resource.line))
