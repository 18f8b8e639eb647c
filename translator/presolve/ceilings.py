"""Variables that stand above many others, such as the last period in use."""

from typing import Final, cast, final

from translator.model import Constraint, Variable
from translator.presolve.rows import row_of

MIN_COVERED: Final = 3


@final
class Ceiling:
    """Each of `below` is at most `top - gap`. The constraints say only that, or also that one of them reaches it."""

    def __init__(self, top: Variable, gap: int) -> None:
        self.top = top
        self.gap = gap
        self.below: dict[int, Variable] = {}  # by index
        self.constraints: list[Constraint] = []


def find_ceilings(constraints: list[Constraint]) -> list[Ceiling]:
    ceilings: list[Ceiling] = []
    by_top: dict[tuple[Variable, int], Ceiling] = {}
    for constraint in constraints:
        name, args = constraint.name, constraint.args
        if name == "array_int_maximum" and isinstance(args[0], Variable):
            ceiling = Ceiling(args[0], 0)
            ceiling.below = {entry.index: entry for entry in cast(list[object], args[1]) if isinstance(entry, Variable)}
            ceiling.constraints.append(constraint)
            ceilings.append(ceiling)
        elif name in ("int_le", "int_lt") or (name == "int_lin_le" and len(cast(list[object], args[1])) == 2):
            row = row_of(constraint)
            if row is not None and sorted(row.weights.values()) == [-1, 1]:
                low, top = row.weights
                if row.weights[low] < 0:
                    low, top = top, low
                ceiling = by_top.setdefault((top, -row.limit), Ceiling(top, -row.limit))
                ceiling.below[low.index] = low
                ceiling.constraints.append(constraint)
    return [
        ceiling
        for ceiling in [*ceilings, *by_top.values()]
        if len(ceiling.below) >= MIN_COVERED and ceiling.top.index not in ceiling.below
    ]
