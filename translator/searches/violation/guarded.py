"""Definitions from guarded rows: if-then-else, and bounds that the objective presses against."""

from typing import Final, final

from propagator.clock import Clock
from propagator.search.randomness import Random
from translator.analysis.definitions import Definitions
from translator.analysis.families import UNLISTED, Families
from translator.model.records import (
    AT_MOST,
    EQUAL,
    QUOTIENT,
    Arithmetic,
    Clause,
    Extremum,
    Linear,
    Parity,
    Record,
)
from translator.model.sums import Sum, excess
from translator.model.variables import Term, Variable, variables_in
from translator.searches.violation.restating import defining, new_total

MAX_SPAN: Final = 1000000  # of what bounds a variable, so that a false guard can outweigh it
SAMPLES: Final = 256
EVERY_SAMPLE: Final = (1 << 256) - 1


@final
class Case:
    """Unless one of some literals is true, a sum is at most 0, or if it `is_equation` exactly that."""

    def __init__(self, origin: Record, unless: list[tuple[Variable, bool]], total: Sum, is_equation: bool) -> None:
        self.origin = origin
        self.unless = unless
        self.total = total
        self.is_equation = is_equation


@final
class Guarded:
    """Finds the variables that are given case by case, as by if-then-else, and those that the objective presses
    against their bounds. Each becomes the greatest, or the least, of the bounds whose guards hold.
    """

    def __init__(self, definitions: Definitions, cost: Sum, clock: Clock) -> None:
        self.definitions = definitions
        self.model = definitions.model
        self.clock = clock
        self.pulls = dict(cost.weights)
        self.aliases: dict[Variable, Variable] = {}  # of Booleans as integers
        for variable in definitions.of:
            same = definitions.solved(variable) if len(definitions.of[variable].variables()) == 2 else None
            if same is not None and not same.constant and list(same.weights.values()) == [1]:
                self.aliases[variable] = next(iter(same.weights))
        self.cases: dict[Variable, list[Case]] = {}
        self.entangled: set[Variable] = set()  # in a constraint that is no case
        for record in self.model.constraints:
            clock.spend(64)
            if record not in definitions.results:
                self._read(record)
            elif not isinstance(record, (Linear, Clause)):
                self.entangled.update([self.aliases.get(each, each) for each in record.variables()])
        self.samples: dict[Variable, int] = {}
        self.random = Random(0)

    def _read(self, record: Record) -> None:
        if isinstance(record, Linear) and record.is_plain() and record.relation == AT_MOST:
            self._note(Case(record, [], excess(record), False))
        elif isinstance(record, Clause) and record.is_plain() and not record.is_negated:
            literals = [(each, True) for each in variables_in([record.positive])]
            literals += [(each, False) for each in variables_in([record.negative])]
            if len(literals) == len(record.positive) + len(record.negative) and len(literals) <= 8:
                for place, (flag, is_true) in enumerate(literals):
                    self._follow(record, flag, is_true, literals[:place] + literals[place + 1 :])
        else:
            self.entangled.update([self.aliases.get(each, each) for each in record.variables()])

    def _follow(self, origin: Record, flag: Variable, is_true: bool, unless: list[tuple[Variable, bool]]) -> None:
        record = self.definitions.of.get(flag)
        if record is None:
            self._note(Case(origin, unless, Sum(1).add(-1, flag) if is_true else Sum().add(1, flag), False))
        elif isinstance(record, Linear) and record.is_reified and record.relation == AT_MOST:
            self._note(Case(origin, unless, excess(record) if is_true else Sum(1).add_sum(-1, excess(record)), False))
        elif isinstance(record, Linear) and record.is_reified and (record.relation == EQUAL) == is_true:
            self._note(Case(origin, unless, excess(record), True))

    def _note(self, case: Case) -> None:
        total = Sum(case.total.constant)
        for variable, weight in case.total.weights.items():
            total.add(weight, self.aliases.get(variable, variable))
        case.total = total
        for variable in total.weights:
            if variable not in self.definitions.of:
                self.cases.setdefault(variable, []).append(case)

    def presumed(self) -> dict[Variable, tuple[list[Record], list[Record]]]:
        """For each variable, the records that define it, and those that they imply."""
        found: dict[Variable, tuple[list[Record], list[Record]]] = {}
        used: set[Case] = set()
        for variable in sorted(self.cases, key=lambda variable: -variable.index):
            sign = -1 if self.pulls.get(variable, 0) < 0 else 1
            cases = self._by_cases(variable, used) or self._pressed(variable, sign)
            records = self._extreme(variable, sign, cases) if cases else []
            if records:
                used.update(cases)
                found[variable] = (records, [case.origin for case in cases])
        return found

    def _by_cases(self, variable: Variable, used: set[Case]) -> list[Case]:
        """Equations in a row, of whose guards just one holds."""
        cases = [case for case in self.cases[variable] if case.is_equation and case not in used]
        cases = [case for case in cases if abs(case.total.weights[variable]) == 1 and case.unless]
        if len(cases) > 1 and not self.samples:
            self._sample()
        first, covered = 0, 0
        holding: list[int] = []
        for last, case in enumerate(cases if len(cases) > 1 else []):
            holds = EVERY_SAMPLE
            for flag, is_true in case.unless:
                holds &= self._truth(flag) ^ (EVERY_SAMPLE if is_true else 0)
            holding.append(holds)
            while covered & holds:
                covered ^= holding[first]
                first += 1
            covered |= holds
            if covered == EVERY_SAMPLE:
                return cases[first : last + 1]
        return []

    def _sample(self) -> None:
        """A bit for each of some random assignments, which tells the guards that exclude or complete each other."""
        families = Families(self.definitions, self.clock)
        places: dict[int, list[int]] = {}
        for record in self.definitions.order:
            flag = self.definitions.results[record][0]
            root = families.root[flag.index]
            if flag.is_bool and isinstance(record, Clause):
                met = 0
                for term in record.positive:
                    met |= self._truth(term)
                for term in record.negative:
                    met |= self._truth(term) ^ EVERY_SAMPLE
                self.samples[flag] = met ^ (EVERY_SAMPLE if record.is_negated else 0)
            elif isinstance(record, Parity) and record.is_plain():
                self.samples[flag] = self._truth(record.terms[0]) ^ (EVERY_SAMPLE if record.is_odd else 0)
            elif flag.is_bool and root != flag.index and families.table[flag.index] != UNLISTED:
                table = families.tables[families.table[flag.index]]
                if root not in places:
                    places[root] = [0] * len(table)
                    for sample in range(SAMPLES):
                        places[root][self.random.below(len(table))] |= 1 << sample
                self.clock.spend(SAMPLES + 4 * len(table))
                self.samples[flag] = sum([places[root][at] for at, value in enumerate(table) if value])

    def _truth(self, term: Term) -> int:
        if not isinstance(term, Variable):
            return EVERY_SAMPLE if term else 0
        if term not in self.samples:
            self.samples[term] = sum([int(self.random.word()) << shift for shift in range(0, SAMPLES, 32)])
        return self.samples[term]

    def _pressed(self, variable: Variable, sign: int) -> list[Case]:
        """The bounds that hold it back, if it is the only one that each of them holds back."""
        if variable not in self.pulls or variable in self.entangled:
            return []
        cases = [case for case in self.cases[variable] if case.is_equation or case.total.weights[variable] * sign < 0]
        for case in cases:
            self.clock.spend(8 * len(case.total.weights))
            for other, weight in case.total.weights.items():
                is_rival = other not in self.definitions.of and self.pulls.get(other, 0) * weight < 0
                if case.is_equation or (is_rival and other is not variable):
                    return []
        return cases

    def _extreme(self, variable: Variable, sign: int, cases: list[Case]) -> list[Record]:
        """The maximum, or with `sign` -1 the minimum. Empty if the numbers are too large."""
        model = self.model
        records: list[Record] = []
        rest = (
            model.span(variable)[0 if sign > 0 else 1] - sign * cases[0].is_equation
        )  # so that a value too far out shows
        bounds: list[Term] = [rest]
        for case in cases:
            own = case.total.weights[variable]
            # How far the case pushes the variable from where it would rest, times its weight.
            push = Sum().add_sum(-sign if own > 0 else sign, case.total).add(sign * abs(own), variable)
            push.add(-sign * abs(own), rest)
            reach = push.constant + sum([w * model.span(v)[int(w > 0)] for v, w in push.weights.items()])
            if abs(rest) > MAX_SPAN or (case.unless and reach > MAX_SPAN):
                return []
            for flag, is_true in case.unless:
                push.add(-max(reach, 0) if is_true else max(reach, 0), flag).add(0 if is_true else -1, max(reach, 0))
            if abs(own) > 1:
                steps = model.new_variable(None, introduced=True)
                whole = new_total(model, push.add(1, abs(own) - 1), records)
                records.append(defining(Arithmetic(QUOTIENT, whole, abs(own), steps), steps))
                push = Sum().add(1, steps)
            bounds.append(new_total(model, Sum(rest).add_sum(sign, push), records))
        return [defining(Extremum(variable, bounds, sign), variable), *records]
