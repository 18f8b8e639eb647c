"""Models under construction, their FlatZinc text, and what the engine makes of it."""

from itertools import product

from translator.checking import holds
from translator.model.flatzinc import Call
from translator.model.table import typed_model
from translator.model.variables import IntSet, Variable
from translator.options import Options
from translator.problem import Problem
from translator.reading import parse_model
from translator.reading.builder import set_of_ranges
from translator.root import Root

MOST_POLLS = 2000  # a few seconds of compiled work; counted and not timed, so a slow machine changes nothing


def int_set(values):
    return set_of_ranges([(value, value) for value in values])


def members(values):
    runs = values.runs
    return [value for low, high in zip(runs[::2], runs[1::2], strict=True) for value in range(low, high + 1)]


def spell(value):
    if isinstance(value, Variable):
        return value.name
    if isinstance(value, list):
        return "[" + ",".join(map(spell, value)) + "]"
    if isinstance(value, IntSet):
        runs = value.runs
        return f"{runs[0]}..{runs[1]}" if len(runs) == 2 else "{" + ",".join(map(str, members(value))) + "}"
    return str(value).lower()


def scope(constraint):
    """The indices of a constraint's variables, with repeats."""
    flat = [leaf for argument in constraint.args for leaf in (argument if isinstance(argument, list) else [argument])]
    return [leaf.index for leaf in flat if isinstance(leaf, Variable)]


class Draft:
    def __init__(self):
        self.variables = []
        self.values = []  # what each variable may take, whether its declaration or a constraint says so
        self.constraints = []
        self.hidden = set()  # indices of the variables that are not printed

    def variable(self, values, is_bool=False):
        index = len(self.variables)
        self.variables.append(Variable(index, f"v{index}", is_bool, None if is_bool else int_set(values), False))
        self.values.append(sorted(set(values)))
        return self.variables[-1]

    def add(self, name, *args, strength=""):
        self.constraints.append(Call(name, list(args), strength, 0))
        return self.constraints[-1]

    def text(self, solve="solve satisfy;", order=None):
        lines = []
        for variable in order or self.variables:
            kind = "bool" if variable.is_bool else "int" if variable.domain is None else spell(variable.domain)
            mark = "var_is_introduced" if variable.index in self.hidden else "output_var"
            lines.append(f"var {kind}: {variable.name} :: {mark};")
        for constraint in self.constraints:
            strength = constraint.strength and f" :: {constraint.strength}"
            strength += f" :: defines_var({constraint.defines.name})" if constraint.defines else ""
            lines.append(f"constraint {constraint.name}({','.join(map(spell, constraint.args))}){strength};")
        return "\n".join([*lines, solve, ""])

    def brute_force(self, values=None):
        return [row for row in product(*(values or self.values)) if all(holds(c, row) for c in self.constraints)]


def problem_of(flatzinc, options):
    return Problem(typed_model(flatzinc, options.poll), options)


class Unfinished(AssertionError):
    pass


class Run:
    """The engine on FlatZinc text. Rows come in the order of the draft's variables, however they were declared."""

    def __init__(self, text, most_polls=MOST_POLLS, **settings):
        self.model = parse_model(text.encode(), lambda: None)
        self.variables = sorted(self.model.variables, key=lambda variable: int(variable.name[1:]))
        self.text = text
        self.polls = 0
        self.most_polls = most_polls
        options = Options()
        options.poll = self._poll
        for name, value in settings.items():
            assert hasattr(options, name)
            setattr(options, name, value)
        self.options = options
        self.problem = problem_of(self.model, options)

    def _poll(self):
        self.polls += 1
        if self.polls > self.most_polls:
            raise Unfinished(f"the engine does not finish\n{self.text}")

    def rows(self, limit):
        """The limit makes a repeating engine fail a test and not hang it."""
        found = []
        while len(found) < limit and self.problem.next_solution():
            values = self.problem.values()
            found.append(tuple(values[variable.index] for variable in self.variables))
            assert tuple(self.problem.values_of(self.variables)) == found[-1]
        return found

    def root_domains(self):
        root = Root(typed_model(self.model, self._poll), self.options)
        return [members(root.domain(variable)) for variable in self.variables] if root.is_consistent else None
