"""One engine for a presolved model, with its search plan."""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.engine import Engine
from propagator.search.plan import SUGGESTED, Plan
from propagator.vectors import filled
from translator.lowering.context import Context
from translator.lowering.overlap.overlaps import post_overlaps
from translator.lowering.passes import lower_constraints
from translator.model import MINIMIZE, SATISFY, Model, Variable
from translator.options import Options
from translator.planning.annotations import AnnotationReader
from translator.planning.objective import best_when_high
from translator.presolve.presolved import Presolved

PROVER_PATIENCE: Final = 4.0  # even workers keep to tree search, and leave most of the rest to the odd ones
BOUNDER_PATIENCE: Final = 0.3


@final
class Lowered:
    """The plan's items are the presolved model's variables, in order, and then the objective."""

    def __init__(self, presolved: Presolved, options: Options, is_searched: bool = True) -> None:
        model = presolved.model
        engine = Engine(options.poll)
        engine.learning = options.learning
        context = Context(engine, len(model.variables), presolved.bounds)
        context.objective = model.objective if isinstance(model.objective, Variable) else None
        lower_constraints(context, model.constraints)
        plan = _bare_plan(context, model, options)
        plan.near_zero = vec[i64]([context.item(variable) for variable in presolved.near_zero])
        reader = AnnotationReader(context, plan)
        for annotation in model.annotations:
            reader.read(annotation)
        # So many views and literals are the same in every worker of a portfolio.
        self.common = (len(engine.lows), len(engine.truth))
        is_unguided = all(phase.value_rule == SUGGESTED for phase in plan.phases)
        plan.is_free = options.free_search or options.worker > 0 or (is_unguided and options.learning)
        # Whether the search can go back to the root at will, and so take on more constraints.
        self.may_grow = plan.is_free and options.learning and not plan.is_enumerating
        self.overlaps = post_overlaps(context, options.overlap_detection, is_searched and self.may_grow)
        plan.initial_activity = vec[i64](self.overlaps.count_literals)
        self.warnings = list(dict.fromkeys(reader.warnings))
        self.context = context
        self.engine = engine
        self.plan = plan


def _bare_plan(context: Context, model: Model, options: Options) -> Plan:
    plan = Plan()
    for variable in model.variables:
        context.engine.spend(8)
        item = context.item(variable)
        plan.items = append(plan.items, item)
        if not variable.introduced:
            plan.decisions = append(plan.decisions, item)
    for output in model.outputs:
        for value in output.values:
            if isinstance(value, Variable):
                plan.outputs = append(plan.outputs, context.item(value))
    plan.degrees = _degrees(model, context.engine)
    if model.goal != SATISFY:
        context.line = model.solve_line
        objective = context.view(model.objective)
        plan.goal = objective ^ i64(model.goal == MINIMIZE)
        plan.items = append(plan.items, objective)
        plan.degrees = append(plan.degrees, 0)
        plan.best_high = vec[i64](best_when_high(context, model))
    plan.is_enumerating = options.enumerating and model.goal == SATISFY
    plan.has_head_starts = options.head_starts
    plan.seed = options.seed
    plan.worker = options.worker
    if options.is_in_portfolio:
        plan.patience = 1.0 if options.worker % 2 else PROVER_PATIENCE
        plan.bound_patience = BOUNDER_PATIENCE if options.worker % 2 else PROVER_PATIENCE
    plan.deadline = options.deadline
    return plan


def _degrees(model: Model, engine: Engine) -> vec[i64]:
    counts = filled(len(model.variables), 0)
    for constraint in model.constraints:
        engine.spend(8)
        for variable in constraint.variables():
            counts[variable.index] += 1
    return counts
