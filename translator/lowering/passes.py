"""Takes a model's constraints through the table, stage by stage."""

from collections.abc import Callable
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.engine import Engine
from propagator.literals import ALWAYS, NEVER
from propagator.vectors import filled
from translator.lowering.builder import UNSET, Builder
from translator.lowering.distinct import post_rivals
from translator.lowering.linear import comparison_literal, post_channels
from translator.lowering.signatures import check_arguments
from translator.lowering.table import BOUNDS, COMPARISONS, PLAIN, REIFIED, STAGES, Rule, rule_for
from translator.model import Constraint, Model, Variable

INFERENCE_PULSES: Final = 50


def in_stages(constraints: list[Constraint], pulse: Callable[[], None]) -> list[Constraint]:
    """Checks every constraint, and gives them in the order in which to lower them."""
    stages: list[list[Constraint]] = [[] for _ in range(STAGES)]
    count = 0
    for constraint in constraints:
        count += 1
        if count % 1024 == 0:
            pulse()
        rule = rule_for(constraint)
        check_arguments(constraint, rule.signature)
        stages[_stage(constraint, rule)].append(constraint)
    return [constraint for stage in stages for constraint in stage]


def _stage(constraint: Constraint, rule: Rule) -> int:
    if rule.comparison and _has_one_variable(constraint):
        return COMPARISONS
    if constraint.name in ("int_le", "int_lt", "int_eq", "set_in", "int_lin_le"):
        # MiniZinc states a one-sided domain as a constraint, and the others should see it as a domain.
        variables = variables_of(constraint)
        if len(variables) == 1 and variables[0].domain is None:
            return BOUNDS
    return rule.stage


def _has_one_variable(constraint: Constraint) -> bool:
    return isinstance(constraint.args[0], Variable) != isinstance(constraint.args[1], Variable)


def lower_constraints(builder: Builder, constraints: list[Constraint]) -> None:
    for constraint in constraints:
        builder.line = constraint.line
        builder.strength = constraint.strength
        builder.engine.spend(32)
        _lower(builder, constraint)
    post_channels(builder)
    post_rivals(builder)


def _lower(builder: Builder, constraint: Constraint) -> None:
    rule = rule_for(constraint)
    args = constraint.args
    poster, relation = rule.poster, rule.relation
    if poster is not None:
        poster(builder, args)
    elif rule.comparison and _has_one_variable(constraint):
        builder.bind(args[2], comparison_literal(builder, rule.comparison, args[0], args[1]))
    elif relation is not None and rule.control == PLAIN:
        relation(builder, args, ALWAYS, NEVER)
    elif relation is not None:
        control = builder.literal(args[-1])
        relation(builder, args, control, control ^ 1 if rule.control == REIFIED else i64(NEVER))


def variables_of(constraint: Constraint) -> list[Variable]:
    found: list[Variable] = []
    for argument in constraint.args:
        if isinstance(argument, Variable):
            found.append(argument)
        elif isinstance(argument, list):
            for entry in argument:
                if isinstance(entry, Variable):
                    found.append(entry)
    return found


def degrees(model: Model, engine: Engine) -> vec[i64]:
    counts = filled(len(model.variables), 0)
    for constraint in model.constraints:
        engine.spend(8)
        for variable in variables_of(constraint):
            counts[variable.index] += 1
    return counts


class _OutOfPulses(Exception):
    pass


@final
class _Budget:
    def __init__(self, pulse: Callable[[], None]) -> None:
        self.outer = pulse
        self.left = -1  # no limit yet

    def pulse(self) -> None:
        self.outer()
        self.left -= 1
        if self.left == 0:
            raise _OutOfPulses


def infer_bounds(model: Model, constraints: list[Constraint], pulse: Callable[[], None]) -> dict[int, tuple[int, int]]:
    """Bounds for variables declared without, from a trial propagation, so that most can use machine arithmetic."""
    unbounded = [variable for variable in model.variables if variable.domain is None and not variable.is_bool]
    if not unbounded:
        return {}
    budget = _Budget(pulse)
    builder = Builder(Engine(budget.pulse), len(model.variables), {})
    wanted = set(unbounded)
    relevant: list[Constraint] = []
    for constraint in constraints:
        builder.engine.spend(16)
        if not constraint.name.startswith("hallset_") and not wanted.isdisjoint(variables_of(constraint)):
            relevant.append(constraint)
    lower_constraints(builder, relevant)
    budget.left = INFERENCE_PULSES + len(relevant) // 100
    try:
        builder.engine.propagate()
    except _OutOfPulses:
        pass  # the bounds reached so far hold
    if builder.engine.limit_reached:
        return {}
    bounds: dict[int, tuple[int, int]] = {}
    for variable in unbounded:
        item = builder.items[variable.index]
        if builder.engine.infeasible:
            bounds[variable.index] = (1, 0)
        elif item != UNSET:
            bounds[variable.index] = (builder.low(item), builder.high(item)) if item >= 0 else (0, 1)
    return bounds
