"""Too few values for variables that must differ: in one group, in a clique across groups, or where groups overlap.

One count covers all three. A value can serve only variables of which no two must differ, so the most that each value
can serve, added up, must reach the number of variables.
"""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import combinations, islice

from hallset.explanation.reasons.facts import Facts
from hallset.explanation.reasons.hall import hall_violator
from hallset.explanation.reasons.phrases import Phrases
from hallset.explanation.reasons.reason import Reason
from hallset.timetable.wording import counted
from propagator.clock import Clock
from propagator.constraints.overlap.certificate import infeasible_subset
from translator import intsets
from translator.analysis.large_cliques import CliqueSearch
from translator.lowering.overlap.cliques import as_bits, from_bits, grow_clique
from translator.model.global_records import AllDifferent, Circuit, Inverse
from translator.model.records import UNEQUAL, Clause, Linear, Membership, Record
from translator.model.variables import IntSet, Term, Variable

_CLIQUE_WORK = 30_000_000
_MOST_WINDOWS = 100
_MOST_OVERLAPS = 300
_MOST_PEELED = 40  # the count for an overlap takes time exponential in this, at worst


def too_few_values(facts: Facts, phrases: Phrases) -> Iterator[Reason]:
    network = _Network(facts)
    for crowd in network.crowds():
        if crowd and (reason := network.reason(crowd, phrases)):
            yield reason


def clique_lemma(facts: Facts, new_boolean: Callable[[], Variable]) -> list[Record]:
    """If the facts hold a clique that is short of values, records that refute it whichever groups make it one."""
    network = _Network(facts)
    return next((network.lemma(clique, new_boolean) for clique in network.cliques() if clique), [])


def _groups(facts: Facts) -> Iterator[tuple[Record, list[Term]]]:
    for record in facts.in_force(Record):
        if isinstance(record, AllDifferent):
            for group in record.groups():
                yield record, [t for t in group if not (record.spares_zero and intsets.contains(facts.runs(t), 0))]
        elif isinstance(record, Circuit):
            yield record, record.successors
        elif isinstance(record, Inverse):
            yield from ((record, record.forward), (record, record.backward))
        elif isinstance(record, Linear) and record.relation == UNEQUAL and record.is_difference():
            if all(isinstance(term, Variable) for term in record.terms):
                yield record, record.terms


class _Network:
    """A set of vertices is the bits of a number. The later vertices have more neighbours, as `CliqueSearch` likes."""

    def __init__(self, facts: Facts) -> None:
        self._facts = facts
        groups = list(_groups(facts))
        neighbours: dict[Term, set[Term]] = {}
        for _, group in groups:
            for term in group:
                neighbours.setdefault(term, set()).update(group)
        # One that has more values than there are variables can never be short of them.
        tight = [term for term in neighbours if intsets.count(facts.runs(term)) < len(neighbours)]
        self._terms = sorted(tight, key=lambda term: len(neighbours[term]))
        vertex = {term: number for number, term in enumerate(self._terms)}
        self._groups = [(record, as_bits([vertex[t] for t in group if t in vertex])) for record, group in groups]
        self._values = [frozenset(intsets.to_values(facts.runs(term))) for term in self._terms]
        self._adjacent = [0] * len(tight)
        for _, bits in self._groups:
            for member in from_bits(bits):
                self._adjacent[member] |= bits & ~(1 << member)
        self._core = self._without_easy((1 << len(tight)) - 1)
        self._most_sharing = cache(self._most_sharing_uncached)

    def crowds(self) -> Iterator[list[int]]:
        """Sets that may be short of values, the simplest kinds first."""
        for _, bits in self._groups:
            self._facts.poll()
            yield hall_violator(from_bits(bits), self._values.__getitem__)
        yield from self.cliques()
        yield from self._overlaps(self._core)

    def cliques(self) -> Iterator[list[int]]:
        """Each is short of values, or empty."""
        core = self._core
        search = CliqueSearch(self._adjacent, Clock(self._facts.poll))
        windows = sorted({self._values[vertex] for vertex in from_bits(core)}, key=lambda w: (len(w), sorted(w)))
        windows = [*windows[:_MOST_WINDOWS], frozenset[int]().union(*windows)]
        for window in dict.fromkeys(windows):
            confined = as_bits([vertex for vertex in from_bits(core) if self._values[vertex] <= window])
            clique = search.largest(confined, len(window), _CLIQUE_WORK // min(len(set(windows)), 10))
            yield hall_violator(clique, self._values.__getitem__)
        for vertex in from_bits(core)[:_MOST_WINDOWS]:
            self._facts.poll()
            yield hall_violator(grow_clique(self._adjacent, vertex, core), self._values.__getitem__)

    def _without_easy(self, among: int) -> int:
        """Those that are left when any with more values than neighbours goes, again and again."""
        while easy := [v for v in from_bits(among) if len(self._values[v]) > (self._adjacent[v] & among).bit_count()]:
            among &= ~as_bits(easy)
        return among

    def _overlaps(self, core: int) -> Iterator[list[int]]:
        intervals = [(min(values), max(values)) for values in self._values]
        large = sorted({bits & core for _, bits in self._groups if (bits & core).bit_count() > 2}, reverse=True)
        pairs = ((left, right) for left, right in combinations(large, 2) if left & right)
        for left, right in islice(pairs, _MOST_OVERLAPS):
            self._facts.poll()
            petals = [from_bits(left & ~right), from_bits(right & ~left)]
            yield self._peeled(as_bits(infeasible_subset(intervals, from_bits(left & right), petals)))
        if core.bit_count() <= _MOST_PEELED:
            yield self._peeled(core)

    def _peeled(self, among: int) -> list[int]:
        """Lets go of the vertex that frees most room, until the rest are short of it; and on, while they stay so."""
        best = 0
        while among:
            self._facts.poll()
            if self._room(among) < among.bit_count():
                best = among
            elif best:
                break
            among = min((among ^ 1 << vertex for vertex in from_bits(among)), key=self._room)
        return from_bits(best)

    def _room(self, among: int) -> int:
        return sum(self._shares(among).values())

    def _shares(self, among: int) -> dict[int, int]:
        """For each value, the most of these vertices that can take it together."""
        takers: dict[int, int] = {}
        for vertex in from_bits(among):
            for value in self._values[vertex]:
                takers[value] = takers.get(value, 0) | 1 << vertex
        return {value: self._most_sharing(bits) for value, bits in takers.items()}

    def _most_sharing_uncached(self, among: int) -> int:
        """The size of a largest independent set. One of those holds any given vertex, or a neighbour of it."""
        if not among:
            return 0
        closed = {vertex: (self._adjacent[vertex] | 1 << vertex) & among for vertex in from_bits(among)}
        fewest = min(closed.values(), key=int.bit_count)
        return 1 + max(self._most_sharing(among & ~closed[vertex]) for vertex in from_bits(fewest))

    def lemma(self, clique: list[int], new_boolean: Callable[[], Variable]) -> list[Record]:
        """Some pair is not kept apart, or some variable has another value."""
        apart: dict[tuple[int, int], Term] = {pair: new_boolean() for pair in combinations(sorted(clique), 2)}
        confined: dict[Term, Term] = {self._terms[vertex]: new_boolean() for vertex in clique}
        records: list[Record] = [Clause([], [*apart.values(), *confined.values()], False)]
        for record, bits in self._groups:
            pairs = combinations(sorted(from_bits(bits & as_bits(clique))), 2)
            records += [Clause([apart[pair]], [record.condition], False) for pair in pairs]
        for term, flag in confined.items():
            records.append(Membership(term, IntSet(self._facts.runs(term))).enforced_by(flag, is_reified=True))
        return records

    def reason(self, crowd: list[int], phrases: Phrases) -> Reason | None:
        """Counts afresh, and takes nothing from the search that proposed the crowd."""
        among = as_bits(crowd)
        shares = self._shares(among)
        if sum(shares.values()) >= len(crowd):
            return None
        terms = [self._terms[vertex] for vertex in crowd]
        groups = [(record, bits) for record, bits in self._groups if (bits & among).bit_count() > 1]
        whole = [record for record, bits in groups if bits & among == among]
        noun = "variables" if all(isinstance(term, Variable) for term in terms) else "variables and constants"
        subject = f"These {len(terms)} {noun}{phrases.terms(terms)}"
        verb = "is" if len(shares) == 1 else "are"
        values = phrases.values(terms, intsets.from_values(list(shares)))
        supply = f"only {counted(len(shares), 'value')} {verb} open to them: {values}"
        if whole:
            kind, sentence = "hall_set", f"{subject} must all differ, and {supply}."
        elif all(among & ~self._adjacent[vertex] == 1 << vertex for vertex in crowd):
            kind = "clique"
            sentence = f"{subject} must all differ, as some constraint keeps each two apart, and {supply}."
        elif shared := [value for value, share in shares.items() if share > 1]:
            kind = "overlap"
            sentence = (
                f"{subject} lie in overlapping groups that must each differ, and {supply}. "
                f"Even with {phrases.values(terms, intsets.from_values(shared))} shared among as many as the groups "
                f"allow, there is room for only {sum(shares.values())}."
            )
        else:
            kind = "overlap"
            sentence = (
                f"{subject} must all differ, as each two are in one group or have no value in common, and {supply}."
            )
        records = whole[:1] or [record for record, _ in groups]
        return Reason(kind, sentence, records, {term: self._facts.runs(term) for term in terms})
