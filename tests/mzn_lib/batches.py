"""Many small MiniZinc models at the price of one: they are flattened together, and the FlatZinc is cut apart again."""

import re
import threading
from dataclasses import dataclass

from hallset.errors import HallsetError
from hallset.toolchain.job import Job
from hallset.toolchain.session import open_session
from translator.errors import FlatZincError
from translator.model.flatzinc import Call, FlatZinc
from translator.model.variables import SATISFY, Output, Variable
from translator.options import Options
from translator.reading import read_model
from translator.search import solutions

from ..translator.drafts import problem_of

BATCH = 250
FIRST_MARK = 7_000_000  # a case's array of results starts with a variable whose domain gives the case's number


@dataclass
class Case:
    """Each name in `text` ends in @, which becomes the case's number. `expected` holds values of the `shown` integers.

    With a goal, the first of them is the objective.
    """

    text: str
    shown: list[str]
    expected: set[tuple[int, ...]]
    goal: str = SATISFY

    def numbered(self, number):
        mark = f"let {{ var {FIRST_MARK + 2 * number}..{FIRST_MARK + 2 * number + 1}: mark }} in mark"
        results = f"array[int] of var int: results@ :: add_to_output = [{', '.join([mark, *self.shown])}];"
        return f"{self.text}\n{results}\n".replace("@", f"_{number}")


def faults(cases, folder):
    """What goes wrong, as pairs of a case and a description, on the MiniZinc in use."""
    # A contradiction that MiniZinc finds would take the whole batch with it.
    batches = [[case] for case in cases if not case.expected]
    solvable = [case for case in cases if case.expected]
    batches += [solvable[start : start + BATCH] for start in range(0, len(solvable), BATCH)]
    return [fault for batch in batches for fault in _faults_in(batch, folder)]


def report(found):
    return "\n\n".join(f"{case.numbered(0)}% {description}" for case, description in found[:5])


def flatten(text, folder):
    path = folder / "batch.mzn"
    path.write_text(f'include "globals.mzn";\n{text}')
    with open_session(Job(path), threading.Event()) as session:
        list(session.flatten(["--output-mode", "dzn"]))
        return read_model(str(session.flatzinc), lambda: None)


def _faults_in(batch, folder):
    try:
        model = flatten("".join(case.numbered(number) for number, case in enumerate(batch)), folder)
        parts, rest = _cut_apart(model)
        whole = None if len(parts) == len(batch) and _solve(rest) else "no solution"
    except (HallsetError, FlatZincError) as error:
        whole = str(error)
    if whole is None:
        return [(case, fault) for number, case in enumerate(batch) if (fault := _judge(case, parts[number]))]
    if len(batch) > 1 and (place := re.search(r"batch\.mzn:(\d+)", whole)):
        number = (int(place[1]) - 2) // 2  # two lines each, after the include
        return _faults_in([batch[number]], folder) + _faults_in(batch[:number] + batch[number + 1 :], folder)
    if len(batch) > 1:
        return _faults_in(batch[: len(batch) // 2], folder) + _faults_in(batch[len(batch) // 2 :], folder)
    return [] if whole == "no solution" and not batch[0].expected else [(batch[0], whole)]


def _judge(case, model):
    if case.goal != SATISFY:
        model.goal, model.objective = case.goal, model.outputs[0].values[0]
    try:
        found = _solve(model)
    except FlatZincError as error:
        return error.cause
    return compare(found, case.expected, case.goal)


def compare(found, expected, goal):
    """None if the solutions found, in their order, are right."""
    if wrong := [solution for solution in found if solution not in expected]:
        return f"false solutions, such as {wrong[0]}"
    if goal != SATISFY and expected:
        best = (min if goal == "minimize" else max)(solution[0] for solution in expected)
        return None if found and found[-1][0] == best else f"the optimum is {best}, and the last found is {found[-1:]}"
    if missing := expected - set(found):
        return f"{len(missing)} of {len(expected)} solutions are missing, such as {min(missing)}"
    return "solutions come twice" if len(found) > len(expected) else None


def _solve(model):
    options = Options()
    options.enumerating = model.goal == SATISFY
    values = [value for output in model.outputs for value in output.values]
    variables = [value for value in values if isinstance(value, Variable)]
    problem, found = problem_of(model, options), []
    for solution in solutions(problem, model, variables, check=False):
        shown = iter(solution.shown)
        found.append(tuple(next(shown) if isinstance(value, Variable) else value for value in values))
    if not problem.is_exhaustive():
        raise FlatZincError(0, "the search proves nothing")
    return found


def _cut_apart(model):
    """A model for each case's number, and one for the constraints that touch no case's results."""
    leaders = {}

    def leader(item):
        while (above := leaders.setdefault(item, item)) != item:
            leaders[item] = leaders[above]
            item = above
        return item

    def join(items):
        for item in items[1:]:
            leaders[leader(item)] = leader(items[0])

    results = {}
    for mark, *values in (output.values for output in model.outputs if output.values):
        if isinstance(mark, Variable) and mark.domain is not None and mark.domain.runs[0] >= FIRST_MARK:
            results[(mark.domain.runs[0] - FIRST_MARK) // 2] = values
    scopes = [[v for v in constraint.variables() if not _is_fixed(v)] for constraint in model.constraints]
    for scope in scopes:
        join(scope)
    for number, values in results.items():
        join([number, *(value for value in values if isinstance(value, Variable) and not _is_fixed(value))])
    constraints = {None: []} | {leader(number): [] for number in results}  # cases that share a variable share these
    for constraint, scope in zip(model.constraints, scopes, strict=True):
        constraints.get(leader(scope[0]) if scope else None, constraints[None]).append(constraint)
    parts = {number: _part(model, constraints[leader(number)], values) for number, values in results.items()}
    return parts, _part(model, constraints[None], [])


def _is_fixed(variable):
    """MiniZinc may use one such variable for a constant in every case."""
    return variable.domain is not None and len(set(variable.domain.runs)) == 1


def _part(whole, constraints, shown):
    part, copies = FlatZinc(), {}

    def copy(value):
        if isinstance(value, list):
            return [copy(element) for element in value]
        if isinstance(value, Variable) and value not in copies:
            copies[value] = Variable(len(copies), value.name, value.is_bool, value.domain, value.introduced)
            copies[value].is_float = value.is_float
        return copies[value] if isinstance(value, Variable) else value

    part.outputs = [Output("results", copy(shown), [(1, len(shown))])]
    part.constraints = [Call(c.name, copy(c.args), c.strength, c.line) for c in constraints]
    part.variables = list(copies.values())
    part.has_floats = whole.has_floats
    return part
