"""Small guarded models, built as records and also as plain functions, so that brute force can judge what is said."""

from itertools import combinations, product

from hallset.explanation.names import Names
from hallset.explanation.oracle import Oracle
from hallset.explanation.parts import Part, Statement
from hallset.explanation.source.guarding import Declaration
from translator import intsets
from translator.model.global_records import CAPPED, COUNTS, AllDifferent, Loads, Resource
from translator.model.model import Model
from translator.model.records import AT_MOST, EQUAL, TIMES, UNEQUAL, Arithmetic, Clause, Element, Linear, Membership
from translator.model.variables import IntSet


def never():
    return False


def nothing():
    pass


class Puzzle:
    """Its variables are x[0], x[1] and so on. Each method adds one part, in the form that MiniZinc would give it."""

    def __init__(self, domains):
        self.domains = domains
        self.model = Model()
        self.x = [self.variable(values) for values in domains]
        self.guards, self.meanings, self._statements = {}, {}, {}

    def variable(self, values=None):
        variable = self.model.new_variable(values and IntSet(intsets.from_values(list(values))), values is None)
        variable.name = f"v{variable.index}"
        return variable

    def names(self):
        return Names([Declaration("x", 1)], [[0, self.x]], [["0", *map(str, range(len(self.x)))]], [])

    def oracle(self):
        return Oracle(self.model, self.guards, 0, nothing)

    def _holds(self, record):
        truth = self.variable()
        self.model.constraints.append(record.enforced_by(truth, isinstance(record, Linear | Membership)))
        record.defines = truth
        return truth

    def _add(self, meaning, *alternatives):
        guard, kind = self.variable(), type(alternatives[0]).__name__
        self.model.constraints.append(Clause([self._holds(record) for record in alternatives], [guard], False))
        statement = self._statements.setdefault(kind, Statement("m.mzn", len(self._statements), kind, (), frozenset()))
        part = Part(statement, None, {"k": str(len(self.guards))})
        self.guards[part], self.meanings[part] = guard, meaning
        self.guards = dict(sorted(self.guards.items(), key=lambda pair: pair[0].statement.line))

    def _at(self, places):
        return [self.x[place] for place in places]

    def differ(self, places):
        record = AllDifferent(self._at(places)) if len(places) > 2 else Linear([1, -1], self._at(places), UNEQUAL, 0)
        self._add(lambda x: len({x[place] for place in places}) == len(places), record)

    def within(self, place, values):
        self._add(lambda x: x[place] in values, Membership(self.x[place], IntSet(intsets.from_values(list(values)))))

    def sum(self, weights, places, limit, is_equation=False):
        def meaning(x):
            total = sum(weight * x[place] for weight, place in zip(weights, places, strict=True))
            return total == limit if is_equation else total <= limit

        self._add(meaning, Linear(weights, self._at(places), EQUAL if is_equation else AT_MOST, limit))

    def at_least(self, count, value, places):
        ones = [self.variable([0, 1]) for _ in places]
        for one, variable in zip(ones, self._at(places), strict=True):
            link = Linear([1, -1], [self._holds(Linear([1, -1], [variable, value], EQUAL, 0)), one], EQUAL, 0)
            link.defines = one
            self.model.constraints.append(link)
        record = Linear([-1] * len(ones), ones, AT_MOST, -count)
        self._add(lambda x: sum(x[place] == value for place in places) >= count, record)

    def product_at_most(self, one, other, limit):
        products = [a * b for a in self.domains[one] for b in self.domains[other]]
        result = self.variable(range(min(products), max(products) + 1))
        self.model.constraints.append(Arithmetic(TIMES, self.x[one], self.x[other], result))
        self._add(lambda x: x[one] * x[other] <= limit, Linear([1], [result], AT_MOST, limit))

    def entry_at_most(self, place, entries, limit):
        result = self.variable(entries)
        self.model.constraints.append(Element(self.x[place], entries, result, False, True))
        self._add(lambda x: entries[x[place] - 1] <= limit, Linear([1], [result], AT_MOST, limit))

    def resource(self, places, durations, demands, capacity):
        def meaning(x):
            tasks = list(zip((x[place] for place in places), durations, demands, strict=True))
            return all(sum(r for s, d, r in tasks if s <= time < s + d) <= capacity for time, _, _ in tasks)

        self._add(meaning, Resource(self._at(places), durations, demands, capacity))

    def apart(self, one, other, lead, lag):
        pair = self._at([one, other])
        orders = Linear([1, -1], pair, AT_MOST, -lead), Linear([-1, 1], pair, AT_MOST, -lag)
        self._add(lambda x: x[one] + lead <= x[other] or x[other] + lag <= x[one], *orders)

    def bins(self, weights, capacities):
        def meaning(x):
            loads = [sum(w for w, at in zip(weights, x, strict=True) if at == b + 1) for b in range(len(capacities))]
            return max(x) <= len(capacities) and all(map(int.__le__, loads, capacities))

        self._add(meaning, Loads(self.x, weights, list(range(1, len(capacities) + 1)), capacities, CAPPED))

    def counts(self, counts):
        record = Loads(self.x, [1] * len(self.x), list(range(1, len(counts) + 1)), counts, COUNTS)
        self._add(lambda x: all(x.count(value + 1) == count for value, count in enumerate(counts)), record)

    def satisfied_sets(self):
        """For each assignment, the parts that it satisfies."""
        return {frozenset(p for p, holds in self.meanings.items() if holds(x)) for x in product(*self.domains)}


def can_hold(parts, satisfied_sets):
    return any(satisfied.issuperset(parts) for satisfied in satisfied_sets)


def is_minimal_conflict(parts, satisfied_sets):
    fewer = combinations(parts, len(parts) - 1)
    return not can_hold(parts, satisfied_sets) and all(can_hold(rest, satisfied_sets) for rest in fewer)


def _window(random, last):
    low = random.randint(1, last)
    return range(low, random.randint(low, last) + 1)


def network(random):
    puzzle = Puzzle([range(1, (last := 3 + (random.random() < 0.4)) + 1)] * 5)
    for _ in range(random.randint(2, 7)):
        puzzle.differ(random.sample(range(5), random.randint(2, last)))
    for place in random.sample(range(5), random.randint(0, 3)):
        puzzle.within(place, random.sample(range(1, last + 1), 2))
    return puzzle


def two_groups(random):
    puzzle = Puzzle([range(1, 5)] * 5)
    puzzle.differ([0, 1, 2])
    puzzle.differ([0, 3, 4])
    for places, width in [([0], random.randint(2, 3)), ([1, 2], 2), ([3, 4], 2)]:
        low = random.randint(1, 5 - width)
        for place in places:
            puzzle.within(place, range(low, low + width))
    return puzzle


def schedule(random):
    puzzle = Puzzle([range(1, 6)] * 4)
    durations = [random.randint(1, 3) for _ in range(4)]
    if random.random() < 0.6:
        puzzle.resource(range(4), durations, [random.randint(1, 3) for _ in range(4)], random.randint(2, 4))
    else:
        for one, other in random.sample(list(combinations(range(4), 2)), 5):
            puzzle.apart(one, other, durations[one] + (random.random() < 0.2), durations[other])
    for place in random.sample(range(4), 3):
        puzzle.within(place, _window(random, 5))
    puzzle.sum([1, -1], random.sample(range(4), 2), -random.randint(0, 2))
    return puzzle


def packing(random):
    puzzle = Puzzle([range(1, 4)] * 5)
    if random.random() < 0.5:
        puzzle.bins([random.randint(1, 4) for _ in range(5)], [random.randint(3, 6) for _ in range(3)])
    else:
        puzzle.counts([random.randint(0, 3) for _ in range(random.randint(2, 3))])
    for place in random.sample(range(5), 3):
        puzzle.within(place, _window(random, 3))
    return puzzle


def arithmetic(random):
    puzzle = Puzzle([range(1, 5)] * 4)
    for _ in range(random.randint(3, 8)):
        places, sign = random.sample(range(4), random.randint(1, 4)), random.choice([1, -1])
        match random.randrange(6):
            case 0:
                puzzle.at_least(random.randint(1, len(places)), random.randint(1, 4), places)
            case 1:
                puzzle.product_at_most(*random.sample(range(4), 2), random.randint(2, 9))
            case 2:
                puzzle.entry_at_most(places[0], [random.randint(1, 9) for _ in range(4)], 5)
            case 3:
                puzzle.sum([random.choice([-2, -1, 1, 2]) for _ in places], places, random.randint(-3, 3))
            case kind:
                weights = [sign * random.choice([1, 1, 1, 2])] * len(places)
                puzzle.sum(weights, places, sum(weights) * 5 // 2 + random.randint(-2, 2), kind == 4)
    return puzzle


FAMILIES = [network, two_groups, schedule, packing, arithmetic]
