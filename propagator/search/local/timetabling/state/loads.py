"""The space that is left in the bins of every limit."""

from typing import Final, final

from librt.vecs import append, extend, vec
from mypy_extensions import i64

from propagator.search.local.timetabling.state.cost_model import NO_MOVE, NONE, CostModel

# A variable's term is where its limit's bins start in `space`, where its own table starts, and the limit's number.
FIRST_BIN: Final = 0
TABLE: Final = 1
LIMIT: Final = 2
STRIDE: Final = 3


@final
class Loads:
    def __init__(self, cost_model: CostModel) -> None:
        self.space = vec[i64]()
        self.tables = vec[i64]()  # a bin and a weight for each value
        self.terms = vec[vec[i64]]([vec[i64]() for _ in range(cost_model.count)])
        self.members = vec[vec[i64]]()  # by limit, pairs: a variable and its table
        self.work: i64 = 0
        starts: dict[tuple[tuple[int, ...], tuple[int, ...]], int] = {}
        for limit in cost_model.limits:
            members: list[int] = []
            for term in limit.terms:
                table = starts.setdefault((term.bins, term.weights), len(self.tables))
                if table == len(self.tables):
                    for bin, weight in zip(term.bins, term.weights, strict=True):
                        self.tables = append(append(self.tables, bin), weight)
                entry = vec[i64]([len(self.space), table, len(self.members)])
                self.terms[term.variable] = extend(self.terms[term.variable], entry)
                members += [term.variable, table]
            self.members = append(self.members, vec[i64](members))
            self.space = extend(self.space, vec[i64](limit.capacities))

    def charge(self, variable: i64, value: i64, sign: i64) -> bool:
        """Puts the variable's weights in or takes them out. False if one of its bins is then overfull."""
        terms = self.terms[variable]
        space = self.space
        tables = self.tables
        least: i64 = 0
        self.work += len(terms) >> 1
        for place in range(0, i64(len(terms)), STRIDE):
            cell = terms[place + TABLE] + 2 * value
            bin = terms[place + FIRST_BIN] + tables[cell]
            left = space[bin] - sign * tables[cell + 1]
            space[bin] = left
            least |= left
        return least >= 0

    def admits(self, variable: i64, old: i64, new: i64) -> bool:
        """Whether each of its terms, taken alone, would fit at the new value. The old one may be NONE."""
        terms = self.terms[variable]
        tables = self.tables
        for place in range(0, i64(len(terms)), STRIDE):
            cell = terms[place + TABLE] + 2 * new
            lack = tables[cell + 1] - self.space[terms[place + FIRST_BIN] + tables[cell]]
            if lack > 0:
                left = terms[place + TABLE] + 2 * old
                if old == NONE or tables[left] != tables[cell] or tables[left + 1] < lack:
                    self.work += place >> 1
                    return False
        self.work += len(terms) >> 1
        return True

    def overfull_term(self, variable: i64, value: i64, start: i64) -> i64:
        """The first of its terms from `start` on whose bin is overfull, or NONE."""
        terms = self.terms[variable]
        for place in range(start, i64(len(terms)), STRIDE):
            if self.space[terms[place + FIRST_BIN] + self.tables[terms[place + TABLE] + 2 * value]] < 0:
                return place
        return NONE

    def victim(self, variable: i64, place: i64, values: vec[i64], penalties: vec[float]) -> i64:
        """Another variable in that term's bin, with the least penalty for the excess that it would clear; or NONE."""
        terms = self.terms[variable]
        tables = self.tables
        bin = tables[terms[place + TABLE] + 2 * values[variable]]
        excess = -self.space[terms[place + FIRST_BIN] + bin]
        members = self.members[terms[place + LIMIT]]
        self.work += len(members)
        chosen: i64 = NONE
        least = float(NO_MOVE)
        for member in range(0, i64(len(members)), 2):
            other = members[member]
            cell = members[member + 1] + 2 * values[other]
            if other != variable and values[other] != NONE and tables[cell] == bin and tables[cell + 1]:
                rate = penalties[other] / float(min(tables[cell + 1], excess))
                if rate < least:
                    least = rate
                    chosen = other
        return chosen
