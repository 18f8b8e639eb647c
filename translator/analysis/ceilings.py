"""Variables that stand above many others, such as the last period in use."""

from typing import Final, final

from translator.model.records import AT_MOST, Extremum, Linear, Record
from translator.model.sums import excess
from translator.model.variables import Variable

MIN_COVERED: Final = 3


@final
class Ceiling:
    """Each of `below` is at most `top - gap`. The constraints say only that, or also that one of them reaches it."""

    def __init__(self, top: Variable, gap: int) -> None:
        self.top = top
        self.gap = gap
        self.below: dict[int, Variable] = {}  # by index
        self.constraints: list[Record] = []


def find_ceilings(records: list[Record]) -> list[Ceiling]:
    ceilings: list[Ceiling] = []
    by_top: dict[tuple[Variable, int], Ceiling] = {}
    for record in records:
        if not record.is_plain():
            continue
        if isinstance(record, Extremum) and record.sign > 0 and isinstance(record.result, Variable):
            ceiling = Ceiling(record.result, 0)
            ceiling.below = {term.index: term for term in record.terms if isinstance(term, Variable)}
            ceiling.constraints.append(record)
            ceilings.append(ceiling)
        elif isinstance(record, Linear) and record.relation == AT_MOST and len(record.terms) == 2:
            total = excess(record)
            if sorted(total.weights.values()) == [-1, 1]:
                low, top = total.weights
                if total.weights[low] < 0:
                    low, top = top, low
                ceiling = by_top.setdefault((top, total.constant), Ceiling(top, total.constant))
                ceiling.below[low.index] = low
                ceiling.constraints.append(record)
    return [
        ceiling
        for ceiling in [*ceilings, *by_top.values()]
        if len(ceiling.below) >= MIN_COVERED and ceiling.top.index not in ceiling.below
    ]
