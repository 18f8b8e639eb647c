"""The peer of explaining.py: a guarded model in CPMpy's terms, and CPMpy's `mus` on CP-SAT."""

import time

import cpmpy as cp
from cpmpy.tools.explain import mus
from under_cpmpy.race import configure_peer

from translator import intsets
from translator.model import global_records as g
from translator.model import records as r
from translator.model.variables import Variable


class Translation:
    def __init__(self, model):
        self.hard = []
        self.variables = [self._variable(variable) for variable in model.variables]
        for record in model.constraints:
            stated = self._constraint(record)
            if not record.is_plain():
                condition = self.truth(record.condition)
                stated = condition == stated if record.is_reified else condition.implies(stated)
            self.hard.append(stated)

    def _variable(self, variable):
        if variable.is_bool:
            return cp.boolvar()
        runs = variable.domain.runs if variable.domain else [-(10**9), 10**9]
        made = cp.intvar(runs[0], runs[-1])
        if len(runs) > 2:
            self.hard.append(cp.InDomain(made, intsets.to_values(runs)))
        return made

    def of(self, term):
        if isinstance(term, list):
            return [self.of(entry) for entry in term]
        return self.variables[term.index] if isinstance(term, Variable) else int(term)

    def truth(self, term):
        return self.of(term) if isinstance(term, Variable) else cp.BoolVal(bool(term))

    def _constraint(self, record):
        of = self.of
        match record:
            case r.Linear(relation=relation, terms=terms):
                if record.weights == [1, -1] and record.limit == 0:
                    left, right = of(terms)
                else:
                    left, right = cp.sum([w * t for w, t in zip(record.weights, of(terms), strict=True)]), record.limit
                return (
                    left == right if relation == r.EQUAL else left <= right if relation == r.AT_MOST else left != right
                )
            case r.Clause():
                literals = [*map(self.truth, record.positive), *(~self.truth(term) for term in record.negative)]
                return cp.all([~literal for literal in literals]) if record.is_negated else cp.any(literals)
            case r.Parity():
                return cp.Xor([*map(self.truth, record.terms), *[cp.BoolVal(True)] * (not record.is_odd)])
            case r.Membership(values=values) if len(values.runs) == 2:
                return (of(record.term) >= values.runs[0]) & (of(record.term) <= values.runs[1])
            case r.Membership(values=values):
                return cp.InDomain(of(record.term), intsets.to_values(values.runs))
            case r.Arithmetic(operator=r.ABSOLUTE):
                return abs(of(record.left)) == of(record.result)
            case r.Arithmetic(operator=r.TIMES):
                return of(record.left) * of(record.right) == of(record.result)
            case r.Arithmetic():
                function = {r.QUOTIENT: cp.Division, r.REMAINDER: cp.Modulo, r.POWER: cp.Power}[record.operator]
                return function(of(record.left), of(record.right)) == of(record.result)
            case r.Extremum():
                return (cp.Maximum if record.sign > 0 else cp.Minimum)(of(record.terms)) == of(record.result)
            case r.Element():
                return cp.Element(of([record.array[0], *record.array]), of(record.index)) == of(record.result)
            case g.AllDifferent():
                kind = cp.AllDifferentExcept0 if record.spares_zero else cp.AllDifferent
                return cp.all([kind(of(group)) for group in record.groups() if len(group) > 1])
            case g.Resource(kind=g.SHARED):
                durations, demands = of(record.durations), of(record.demands)
                return cp.Cumulative(of(record.starts), durations, demand=demands, capacity=of(record.capacity))
            case g.Resource():
                return cp.NoOverlap(of(record.starts), of(record.durations))
            case g.Loads():
                loads = [
                    cp.sum([w * (x == value) for w, x in zip(record.weights, of(record.terms), strict=True)])
                    for value in record.values
                ]
                pairs = zip(loads, of(record.loads), strict=True)
                placed = [cp.InDomain(x, record.values) for x in of(record.terms) if record.kind != g.COUNTS]
                return cp.all(
                    [load <= limit if record.kind == g.CAPPED else load == limit for load, limit in pairs] + placed
                )
            case g.Table(terms=terms, cells=cells):
                return cp.Table(of(terms), [cells[at : at + len(terms)] for at in range(0, len(cells), len(terms))])
            case g.Circuit(may_skip=False):
                return cp.Circuit([successor - record.first for successor in of(record.successors)])
        raise NotImplementedError(type(record).__name__)


def find_conflict(guarded, settings, on_start):
    """Its size, and the wall and CPU seconds of `mus` alone. `settings` are CP-SAT's."""
    translation = Translation(guarded.model)
    soft = [translation.truth(guard or False) for guard in guarded.guards.values()]
    configure_peer(settings)
    on_start()
    wall, cpu = time.monotonic(), time.process_time()
    size = len(mus(soft, translation.hard, solver="ortools"))
    return size, time.monotonic() - wall, time.process_time() - cpu
