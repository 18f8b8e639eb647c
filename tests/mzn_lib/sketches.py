"""A MiniZinc model under construction, in which every expression also knows its value."""

import itertools
import math
from dataclasses import dataclass

ABSENT = -99  # stands for <> among a case's results


class Undefined(Exception):
    """A partial function was applied outside its range, so the nearest Boolean expression is false."""


@dataclass(eq=False)
class Term:
    text: str
    value: object  # a function of the assignment, which maps each Decision to its value


@dataclass(eq=False)
class Decision:
    """`kind` is int, bool, opt, set or enum. Absent is None, and the members of the enum count from 1."""

    text: str
    kind: str
    values: list

    def value(self, assignment):
        return assignment[self]

    def declaration(self):
        if self.kind == "set":
            most, least = frozenset.union(*self.values), frozenset.intersection(*self.values)
            bound = f" constraint {text_of(least)} subset {self.text};" if least else ""
            return f"var set of {text_of(most)}: {self.text};{bound}"
        if self.kind == "enum":
            return f"var Colour@: {self.text};"
        if self.kind == "bool":
            fixed = f" constraint {self.text} = {text_of(self.values[0])};" if len(self.values) == 1 else ""
            return f"var bool: {self.text};{fixed}"
        members = text_of(frozenset(self.values) - {None})
        return f"var {'opt ' * (None in self.values)}{members}: {self.text};"

    def narrowed(self, rng, kept):
        """Fewer values, `kept` among them, of a shape that `declaration` can state. None if there are none."""
        if self.kind == "set":
            undecided = frozenset.union(*self.values) - frozenset.intersection(*self.values)
            member = rng.choice(sorted(undecided)) if undecided else None
            fewer = [value for value in self.values if (member in value) == (member in kept)]
            return fewer if undecided and any(fewer) else None
        spare = [value for value in self.values if value != kept and value is not None]
        if not spare or self.kind == "enum" or (self.kind == "opt" and len(self.values) == 2):
            return None
        gone = rng.choice(spare)
        return [value for value in self.values if value != gone]

    def as_integer(self):
        if self.kind == "set":
            return " + ".join(f"{_bit(v)} * ({v} in {self.text})" for v in frozenset.union(*self.values))
        return f"{self.text} default {ABSENT}" if self.kind == "opt" else f"{self.text} + 0"


def _bit(member):
    return 1 << (member + 8)


def as_integer(value):
    return sum(map(_bit, value)) if isinstance(value, frozenset) else ABSENT if value is None else int(value)


class Array(list):
    """With its first index. A matrix is an Array of Arrays."""

    def __init__(self, items, first=1):
        super().__init__(items)
        self.first = first
        self.indices = range(first, first + len(self))

    def at(self, index):
        if index not in self.indices:
            raise Undefined
        return self[index - self.first]

    def items(self):
        return list(zip(self.indices, self, strict=True))


def text_of(thing):
    if isinstance(thing, Term | Decision):
        return thing.text
    if isinstance(thing, range):
        return f"{thing.start}..{thing.stop - 1}"
    if isinstance(thing, Array) and thing and isinstance(thing[0], Array):
        cells = ", ".join(text_of(cell) for row in thing for cell in row)
        return f"array2d({text_of(thing.indices)}, {text_of(thing[0].indices)}, [{cells}])"
    if isinstance(thing, list):
        listed = f"[{', '.join(map(text_of, thing))}]"
        return f"array1d({text_of(thing.indices)}, {listed})" if getattr(thing, "first", 1) != 1 else listed
    if isinstance(thing, frozenset):
        return "{" + ", ".join(map(str, sorted(thing))) + "}"
    return "<>" if thing is None else str(thing).lower()


def value_of(thing, assignment):
    if isinstance(thing, Term | Decision):
        return thing.value(assignment)
    if isinstance(thing, list):
        return Array([value_of(item, assignment) for item in thing], getattr(thing, "first", 1))
    return thing


def applied(pattern, function, *arguments):
    """The term whose text is the pattern with the arguments in its braces."""
    return Term(pattern.format(*map(text_of, arguments)), lambda a: function(*[value_of(x, a) for x in arguments]))


def claim(pattern, function, *arguments):
    """Likewise, a Boolean one."""
    term = applied(pattern, function, *arguments)

    def value(assignment):
        try:
            return bool(term.value(assignment))
        except Undefined:
            return False

    return Term(f"({term.text})", value)


def subsets(members):
    return [frozenset(s) for size in range(len(members) + 1) for s in itertools.combinations(members, size)]


class Sketch:
    """Hands out decisions and constants. With probability `reuse`, a decision is one that is there already."""

    def __init__(self, rng, reuse):
        self.rng = rng
        self.reuse = reuse
        self.decisions = []
        self.first = rng.choice((-2, 0, 0, 1, 3))  # for the arrays of one call, which often must agree

    def decision(self, kind, values):
        fitting = [d for d in self.decisions if d.kind == kind and set(d.values) <= set(values)]
        if fitting and self.rng.random() < self.reuse:
            return self.rng.choice(fitting)
        self.decisions.append(Decision(f"{kind[0]}{len(self.decisions)}@", kind, list(values)))
        return self.decisions[-1]

    def int(self, low=-1, high=2):
        return self.decision("int", range(low, high + 1))

    def bool(self):
        return self.decision("bool", (False, True))

    def opt(self, low=-1, high=2):
        return self.decision("opt", (None, *range(low, high + 1)))

    def set(self, low=0, high=2):
        return self.decision("set", subsets(range(low, high + 1)))

    def number(self, low=-1, high=2):
        return self.rng.randint(low, high)

    def members(self, low=-1, high=2):
        return self.rng.choice(subsets(range(low, high + 1)))

    def array(self, make, *bounds, size=3, first=None):
        items = [make(*bounds) for _ in range(size)]
        if make == self.opt and size > 1 and self.rng.random() < 0.15:
            items[self.rng.randrange(size)] = None
        return Array(items, self.first if first is None else first)

    def ints(self, *bounds, **shape):
        return self.array(self.int, *bounds, **shape)

    def bools(self, **shape):
        return self.array(self.bool, **shape)

    def opts(self, *bounds, **shape):
        return self.array(self.opt, *bounds, **shape)

    def sets(self, *bounds, **shape):
        return self.array(self.set, *bounds, **shape)

    def numbers(self, *bounds, **shape):
        return self.array(self.number, *bounds, **shape)

    def matrix(self, make, *bounds, rows=2, columns=2, firsts=None):
        first, second = firsts or (self.first, self.first)
        return Array([self.array(make, *bounds, size=columns, first=second) for _ in range(rows)], first)

    def narrow(self, wanted, most_assignments, tries=3000):
        """Shrinks domains until brute force is cheap, around an assignment in which `wanted` holds if one is met."""
        for _ in range(tries):
            kept = {decision: self.rng.choice(decision.values) for decision in self.decisions}
            if wanted.value(kept):
                break
        open_decisions = list(self.decisions)
        while open_decisions and self.size() > most_assignments:
            decision = self.rng.choices(open_decisions, [len(d.values) for d in open_decisions])[0]
            fewer = decision.narrowed(self.rng, kept[decision])
            if fewer is None:
                open_decisions.remove(decision)
            else:
                decision.values = fewer

    def size(self):
        return math.prod(len(decision.values) for decision in self.decisions)

    def declarations(self):
        return " ".join(decision.declaration() for decision in self.decisions)

    def assignments(self):
        for values in itertools.product(*(decision.values for decision in self.decisions)):
            yield dict(zip(self.decisions, values, strict=True))
