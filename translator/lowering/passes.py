"""Takes a model's constraints through the registry, stage by stage."""

from collections.abc import Callable

from mypy_extensions import i64

from propagator.literals import ALWAYS, NEVER
from translator.lowering.constraints.distinct import post_disequalities
from translator.lowering.constraints.linear import comparison_literal, post_channels, post_mirrors
from translator.lowering.context import Context
from translator.lowering.registry import BOUNDS, COMPARISONS, PLAIN, REIFIED, STAGES, Rule, rule_for
from translator.lowering.signatures import check_arguments
from translator.model import Constraint, Variable


def in_stages(constraints: list[Constraint], poll: Callable[[], None]) -> list[Constraint]:
    """Checks every constraint, and gives them in the order in which to lower them."""
    stages: list[list[Constraint]] = [[] for _ in range(STAGES)]
    count = 0
    for constraint in constraints:
        count += 1
        if count % 1024 == 0:
            poll()
        rule = rule_for(constraint)
        check_arguments(constraint, rule.signature)
        stages[_stage(constraint, rule)].append(constraint)
    return [constraint for stage in stages for constraint in stage]


def _stage(constraint: Constraint, rule: Rule) -> int:
    if rule.comparison and _has_one_variable(constraint):
        return COMPARISONS
    if constraint.name in ("int_le", "int_lt", "int_eq", "set_in", "int_lin_le"):
        # MiniZinc states a one-sided domain as a constraint, and the others should see it as a domain.
        variables = constraint.variables()
        if len(variables) == 1 and variables[0].domain is None:
            return BOUNDS
    return rule.stage


def _has_one_variable(constraint: Constraint) -> bool:
    return isinstance(constraint.args[0], Variable) != isinstance(constraint.args[1], Variable)


def lower_constraints(context: Context, constraints: list[Constraint]) -> None:
    lower_more(context, constraints)
    post_channels(context)
    post_disequalities(context)
    post_mirrors(context)
    context.relations.post_conflicts()


def lower_more(context: Context, constraints: list[Constraint]) -> None:
    """Alone, this will do for inequalities and values that are added later, at the root."""
    for constraint in constraints:
        context.line = constraint.line
        context.strength = constraint.strength
        context.engine.spend(32)
        _lower(context, constraint)


def _lower(context: Context, constraint: Constraint) -> None:
    rule = rule_for(constraint)
    args = constraint.args
    poster, relation = rule.poster, rule.relation
    if poster is not None:
        poster(context, args)
    elif rule.comparison and _has_one_variable(constraint):
        context.bind(args[2], comparison_literal(context, rule.comparison, args[0], args[1]))
    elif relation is not None and rule.control == PLAIN:
        relation(context, args, ALWAYS, NEVER)
    elif relation is not None:
        control = context.literal(args[-1])
        relation(context, args, control, control ^ 1 if rule.control == REIFIED else i64(NEVER))
