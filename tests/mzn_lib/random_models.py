"""Random MiniZinc models on integers, Booleans, optional integers, sets and an enum, with their solutions."""

import operator
import random

from .batches import Case
from .catalogue import GLOBALS, is_recent, known_to, ordinal, present
from .sketches import Array, Sketch, Term, Undefined, applied, as_integer, claim, value_of

ENUM = "enum Colour@ = {Red@, Green@, Blue@};"
RELATIONS = {"=": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt}
CONNECTIVES = {"/\\": operator.and_, "\\/": operator.or_, "->": operator.le, "<->": operator.eq, "xor": operator.ne}
SET_OPERATORS = {"union": operator.or_, "intersect": operator.and_, "diff": operator.sub, "symdiff": operator.xor}
MOST_ASSIGNMENTS = 250


def defined(is_defined, value):
    if not is_defined:
        raise Undefined
    return value


def quotient(x, y):
    return int(x / defined(y, y))


def branch(condition, then, otherwise):
    """Only the branch that is taken need be defined."""
    text = applied("(if {} then {} else {} endif)", None, condition, then, otherwise).text
    return Term(text, lambda a: value_of(then if condition.value(a) else otherwise, a))


class RandomModel(Sketch):
    """Each method gives a random expression of its type, nested at most `depth` deep.

    It keeps clear of the faults of MiniZinc itself that docs/flatzinc.md lists, of which 2.6 has more.
    """

    def __init__(self, rng, minizinc):
        super().__init__(rng, reuse=0.8)
        self.is_recent = is_recent(minizinc)
        self.labels = [label for label in known_to(minizinc) if GLOBALS[label].is_reifiable]
        if not self.is_recent:
            self.labels = [label for label in self.labels if not label.startswith("strictly")]

    def one_of(self, *makers):
        return self.rng.choice(makers)()

    def pick(self, table):
        return self.rng.choice(list(table.items()))

    def colour(self):
        return self.decision("enum", (1, 2, 3))

    def int(self, low=-1, high=2):
        """An argument of a global is now and then an expression, which may be undefined."""
        if self.rng.random() < 0.92:
            return super().int(low, high)
        return applied("max({}, min({}, {}))", lambda a, b, x: max(a, min(b, x)), low, high, self.integer(1))

    def plain(self):
        return super().int(-2, 3)

    def table(self, make, *bounds):
        return self.array(make, *bounds, first=self.number(-2, 1))

    def integer(self, depth):
        if depth == 0:
            return self.plain() if self.rng.random() < 0.75 else applied("({})", int, self.number(-2, 3))
        x, y = (lambda: self.integer(depth - 1)), (lambda: self.integer(0))
        return self.one_of(
            lambda: applied("({} + {})", operator.add, x(), y()),
            lambda: applied("({} - {})", operator.sub, y(), x()),
            lambda: applied("({} * {})", operator.mul, x(), y()),
            lambda: applied("({} div {})", quotient, x(), self.plain()),
            lambda: applied("({} mod {})", lambda a, b: a - b * quotient(a, b), x(), self.plain()),
            lambda: applied("abs({})", abs, x()),
            lambda: applied("min({}, {})", min, x(), y()),
            lambda: applied("max({})", max, self.table(y)),
            lambda: applied("{}[{}]", Array.at, self.table(self.number), x()),
            lambda: applied("{}[{}]", Array.at, self.table(y), x()),
            lambda: applied("{}[{}, {}]", lambda m, i, j: m.at(i).at(j), self.matrix(y), self.plain(), self.plain()),
            lambda: applied("array1d(Colour@, {})[{}]", Array.at, [y(), y(), y()], self.colour()),
            lambda: applied("bool2int({})", int, self.formula(depth - 1)),
            lambda: applied("sum({})", sum, [self.formula(depth - 1) for _ in range(3)]),
            lambda: branch(self.formula(depth - 1), x(), y()),
            lambda: applied("card({})", len, self.some_set(depth - 1)),
            lambda: applied("sum(k in {})(k)", sum, self.set()),
            lambda: applied("max({})", lambda s: max(defined(s, s)), self.set()),
            lambda: applied("min({})", lambda s: min(defined(s, s)), self.set()),
            lambda: applied("({} default {})", lambda o, v: v if o is None else o, self.opt(), y()),
            lambda: applied("sum({})", lambda os: sum(present(os)), self.table(self.opt)),
            lambda: applied("sum(k in {} where k > {})(k)", lambda ks, v: sum(k for k in ks if k > v), range(3), y()),
        )

    def optional(self, depth):
        if depth == 0:
            return self.opt()
        return self.one_of(
            self.opt,
            lambda: applied("({} ~+ {})", lambda a, b: None if None in (a, b) else a + b, self.opt(), self.plain()),
            lambda: branch(self.formula(depth - 1), self.plain(), None),
            lambda: applied("{}[{}]", lambda x, i: None if i is None else x.at(i), self.table(self.plain), self.opt()),
            *[lambda: applied("{}[{}]", Array.at, self.table(self.opt), self.plain())] * self.is_recent,
        )

    def some_set(self, depth):
        if depth == 0:
            return self.set()
        name, function = self.pick(SET_OPERATORS)
        return self.one_of(
            self.set,
            lambda: applied(f"({{}} {name} {{}})", function, self.some_set(depth - 1), self.set()),
            lambda: applied(f"({{}} {name} {{}})", function, self.set(), self.members()),
            lambda: applied("{{{}, {}}}", lambda a, b: frozenset((a, b)), self.plain(), self.plain()),
            lambda: applied("({}..{})", lambda a, b: frozenset(range(a, b + 1)), self.plain(), self.plain()),
            lambda: applied("{}[{}]", Array.at, self.table(self.set), self.plain()),
            lambda: applied("{}[{}]", Array.at, self.table(self.members), self.plain()),
            lambda: branch(self.formula(depth - 1), self.set(), self.set()),
        )

    def call(self):
        outer, self.first = self.first, self.rng.choice((-2, 0, 1, 3))
        call = GLOBALS[self.rng.choice(self.labels)].call(self)
        self.first = outer  # this call may stand among the arguments of another
        return call

    def atom(self, depth):
        name, relation = self.pick(RELATIONS)
        compared = f"{{}} {name} {{}}"

        def integers():
            return claim(compared, relation, self.integer(depth), self.integer(max(0, depth - 1)))

        return self.one_of(
            *[integers] * 5,
            *[self.call] * 4,
            self.bool,
            lambda: claim("{}[{}]", Array.at, self.table(self.bool), self.plain()),
            lambda: claim("{} in {}", lambda v, s: v in s, self.integer(0), self.members()),
            lambda: claim("{} in {}", lambda v, s: v in s, self.plain(), self.some_set(depth)),
            lambda: claim("{} subset {}", operator.le, self.some_set(depth), self.some_set(0)),
            lambda: claim(compared, lambda s, t: relation(ordinal(s), ordinal(t)), self.some_set(depth), self.set()),
            lambda: claim("occurs({})", lambda o: o is not None, self.opt()),
            lambda: claim("{} = {}", operator.eq, self.optional(depth), self.opt()),
            lambda: claim("{} ~= {}", lambda a, b: None in (a, b) or a == b, self.optional(depth), self.opt()),
            lambda: claim(compared, relation, self.colour(), self.colour()),
            lambda: claim("{} in {{Red@, Blue@}}", lambda c: c != 2, self.colour()),
            lambda: claim("enum_next(Colour@, {}) = {}", lambda a, b: a + 1 == b, self.colour(), self.colour()),
            lambda: claim("all_different({})", lambda x: len(set(x)) == 2, [self.colour(), self.colour()]),
        )

    def constraint(self):
        """MiniZinc negates the first two forms wrongly, so they stand only at the top."""
        if self.rng.random() < 0.05:
            return claim("{} in {}", lambda v, s: v in s, self.integer(2), self.members())
        if self.rng.random() < 0.05:
            return claim("{} <= {}", lambda a, b: a is None or a <= b, self.optional(1), self.plain())
        if self.rng.random() < 0.1:
            return claim("{} <-> not {}", operator.ne, self.bool(), self.atom(1))
        return self.formula(self.rng.choice((1, 2, 2)))

    def formula(self, depth):
        if depth == 0:
            return self.atom(0)
        name, connective = self.pick(CONNECTIVES)

        def inner():
            return self.formula(depth - 1) if self.rng.random() < 0.5 else self.atom(depth - 1)

        return self.one_of(
            *[lambda: self.atom(depth)] * 3,
            *[lambda: claim(f"{{}} {name} {{}}", connective, inner(), inner())] * 4,
            lambda: claim("not {}", operator.not_, self.atom(depth)),
            lambda: claim("not {}", operator.not_, inner()),
            lambda: claim("exists({})", any, [inner(), self.bool()]),
            lambda: claim("forall({})", all, [inner(), self.bool()]),
            lambda: branch(inner(), inner(), self.bool()),
        )


def random_case(seed, minizinc):
    """The case and its decisions, whose values follow the objective's."""
    rng = random.Random(f"model {seed}")
    while True:
        model = RandomModel(rng, minizinc)
        constraints = [model.constraint() for _ in range(rng.choice((1, 1, 2, 3)))]
        goal = rng.choice(("satisfy", "satisfy", "minimize", "maximize"))
        objective = applied("0", lambda: 0) if goal == "satisfy" else model.integer(2)
        holds = claim("{}{}", lambda truths, _: all(truths), constraints, objective)
        if 0 < len(model.decisions) <= 12:
            model.narrow(holds, MOST_ASSIGNMENTS, tries=100)
            if model.size() <= MOST_ASSIGNMENTS:
                break
    lines = [ENUM, model.declarations(), *(f"constraint {constraint.text};" for constraint in constraints)]
    solutions = {(objective.value(a), *map(as_integer, a.values())) for a in model.assignments() if holds.value(a)}
    shown = [objective.text, *(decision.as_integer() for decision in model.decisions)]
    return Case(" ".join(lines), shown, solutions, goal), model.decisions
