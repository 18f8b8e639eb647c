"""One engine for a presolved model, with its search plan."""

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.engine import Engine
from propagator.search.plan import SUGGESTED, Plan
from propagator.vectors import filled
from translator.analysis.objective import best_when_high
from translator.lowering.context import Context
from translator.lowering.overlap.overlaps import Overlaps, post_overlaps
from translator.lowering.passes import lower
from translator.model.model import Model
from translator.model.records import Record
from translator.model.variables import MINIMIZE, SATISFY, Variable, variables_in
from translator.options import Options
from translator.searches.annotations import AnnotationReader
from translator.searches.jobs import job_of


@final
class Lowered:
    """The plan's items are the model's variables, in order, and then the objective."""

    def __init__(self, model: Model, options: Options, is_searched: bool = True) -> None:
        self.model = model
        self.options = options
        self.engine = Engine(options.poll)
        self.engine.learning = options.learning
        self.context = Context(self.engine, model)
        self.overlaps = Overlaps(options.overlap_detection)
        self.warnings: list[str] = []
        self.cliques: set[tuple[frozenset[int], int]] = set()  # posted during search, with their conditions
        lower(self.context, model.constraints)
        self.plan = Plan()
        self.replan(options.enumerating)
        # So many views and literals are the same in every worker of a portfolio.
        self.common = (len(self.engine.lows), len(self.engine.truth))
        post_overlaps(self.context, self.overlaps, is_searched and self.may_grow())
        self.plan.initial_activity = vec[i64](self.overlaps.count_literals)
        self.setup_work = self.engine.work

    def may_grow(self) -> bool:
        """Whether the search can go back to the root at will, and so take on more constraints."""
        return self.plan.is_free and self.options.learning and not self.plan.is_enumerating

    def add(self, records: list[Record]) -> None:
        """At the root. The model has gained them, and needs a new plan."""
        lower(self.context, records)
        post_overlaps(self.context, self.overlaps, False)

    def replan(self, enumerates: bool) -> None:
        """At the root, for the model as it now stands."""
        model, options, context = self.model, self.options, self.context
        context.make_room()
        plan = self.plan = Plan()
        _list_items(context, plan)
        if model.goal != SATISFY:
            context.line = model.solve_line
            objective = context.view(model.objective)
            plan.goal = objective ^ i64(model.goal == MINIMIZE)
            plan.step = model.steps.get(model.objective, 1) if isinstance(model.objective, Variable) else 1
            plan.items = append(plan.items, objective)
            plan.degrees = append(plan.degrees, 0)
            self.engine.spend(4 * len(model.constraints))
            pulled = [int(context.item(term)) for term in best_when_high(model)]
            plan.best_high = vec[i64]([item for item in pulled if item < 0 or context.is_bounded(item)])
        plan.near_zero = vec[i64]([context.item(variable) for variable in model.near_zero])
        reader = AnnotationReader(context, plan)
        for annotation in model.annotations:
            reader.read(annotation)
        self.warnings = list(dict.fromkeys(reader.warnings))
        is_unguided = all(phase.value_rule == SUGGESTED for phase in plan.phases)
        plan.is_free = options.free_search or options.worker > 0 or (is_unguided and options.learning)
        plan.is_enumerating = enumerates and model.goal == SATISFY
        plan.has_head_starts = options.head_starts
        plan.seed = options.seed
        plan.worker = options.worker
        plan.is_bounder = options.worker % 2 == 1
        plan.deadline = options.deadline
        plan.wait_ratio, plan.bound_wait_ratio, _ = job_of(options)


def _list_items(context: Context, plan: Plan) -> None:
    model = context.model
    for variable in model.variables:
        context.engine.spend(8)
        item = context.item(variable)
        plan.items = append(plan.items, item)
        if not variable.introduced:
            plan.decisions = append(plan.decisions, item)
    for output in model.outputs:
        for variable in variables_in(output.values):
            plan.outputs = append(plan.outputs, context.item(variable))
    plan.degrees = filled(len(model.variables), 0)
    for record in model.constraints:
        context.engine.spend(8)
        for variable in record.variables():
            plan.degrees[variable.index] += 1
