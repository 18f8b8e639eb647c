"""Which driver a model asks for. Each is imported only then, for a quick start."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Final

from translator.errors import FlatZincError
from translator.model.directives import ASSUME, PARETO
from translator.model.model import Model
from translator.model.variables import MAXIMIZE, MINIMIZE, SATISFY, Annotation, Term, Variable
from translator.options import Options

if TYPE_CHECKING:
    from translator.drivers.base import Driver

WAYS: Final = {
    "min_goal": MINIMIZE,
    "int_min_goal": MINIMIZE,
    "max_goal": MAXIMIZE,
    "int_max_goal": MAXIMIZE,
    "sat_goal": MAXIMIZE,
}


def choose_driver(model: Model) -> "Callable[[Options], Driver] | None":
    """Sets the model's goal to the one by which solutions are to be reported."""
    hierarchies = [annotation for annotation in model.annotations if annotation.name == "goal_hierarchy"]
    costs = [term for directive in model.directives if directive.kind == PARETO for term in directive.terms]
    is_restarted = any(directive.kind not in (PARETO, ASSUME) for directive in model.directives)
    model.annotations = [annotation for annotation in model.annotations if annotation not in hierarchies]
    if is_restarted:
        from translator.drivers.restarts import OnRestart

        if hierarchies or costs:
            raise FlatZincError(model.solve_line, "on_restart cannot be used with several goals")
        return lambda options: OnRestart(model, options)
    if costs:
        from translator.drivers.goals import Front

        model.goal, model.objective = SATISFY, 0
        return lambda options: Front(model, options, [(MINIMIZE, cost) for cost in costs])
    goals = [_goal(model, goal) for hierarchy in hierarchies for goal in _members(model, hierarchy)]
    if not goals:
        return None
    from translator.drivers.goals import Hierarchy

    goals += [] if model.goal == SATISFY else [(model.goal, model.objective)]
    if any(isinstance(term, Variable) and term.is_float for _, term in goals):
        raise FlatZincError(model.solve_line, "goal_hierarchy takes no float goals; scale them to integers")
    model.goal, model.objective = goals[0]
    return lambda options: Hierarchy(model, options, goals)


def wants_every_solution(model: Model) -> bool:
    return any(directive.kind == PARETO for directive in model.directives)


def _members(model: Model, hierarchy: Annotation) -> list[object]:
    if len(hierarchy.args) != 1 or not isinstance(hierarchy.args[0], list):
        raise FlatZincError(model.solve_line, "goal_hierarchy takes one array of goals")
    return hierarchy.args[0]


def _goal(model: Model, goal: object) -> tuple[str, Term]:
    if isinstance(goal, Annotation) and goal.name in WAYS and len(goal.args) == 1:
        term = goal.args[0]
        if isinstance(term, (Variable, int)):
            return WAYS[goal.name], term
    raise FlatZincError(model.solve_line, f"a goal must be one of {', '.join(WAYS)}, on an integer or a Boolean")
