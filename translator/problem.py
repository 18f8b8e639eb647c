"""A model, lowered onto the engine and ready to be solved."""

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.engine import Engine
from propagator.literals import FALSE, LIMIT
from propagator.search import items
from propagator.search.plan import NO_GOAL, SUGGESTED, Plan
from propagator.search.solver import Solver
from propagator.search.tree import Tree
from translator.lowering import runs as sets
from translator.lowering.annotations import AnnotationReader
from translator.lowering.builder import Builder
from translator.lowering.landscape import find_landscape
from translator.lowering.objective import best_when_high
from translator.lowering.overlaps import post_overlaps
from translator.lowering.passes import degrees, in_stages, infer_bounds, lower_constraints, variables_of
from translator.model import MINIMIZE, SATISFY, Constraint, IntSet, Model, Variable
from translator.options import Options


@final
class Lowered:
    """One engine for a model, with its search plan. The plan's items are the model's variables, in order."""

    def __init__(
        self, model: Model, options: Options, constraints: list[Constraint], inferred: dict[int, tuple[int, int]]
    ) -> None:
        engine = Engine(options.pulse)
        engine.learning = options.learning
        builder = Builder(engine, len(model.variables), inferred)
        lower_constraints(builder, constraints)
        plan = _bare_plan(builder, model, options)
        reader = AnnotationReader(builder, plan)
        for annotation in model.annotations:
            reader.read(annotation)
        is_unguided = all(phase.value_rule == SUGGESTED for phase in plan.phases)
        plan.is_free = options.free_search or options.worker > 0 or (is_unguided and options.learning)
        self.overlaps = post_overlaps(builder, options.overlap_detection)
        plan.promising = vec[i64](self.overlaps.count_literals)
        self.warnings = list(dict.fromkeys(reader.warnings))
        self.builder = builder
        self.plan = plan


def _bare_plan(builder: Builder, model: Model, options: Options) -> Plan:
    plan = Plan()
    for variable in model.variables:
        builder.engine.spend(8)
        item = builder.item(variable)
        plan.items = append(plan.items, item)
        if not variable.introduced:
            plan.decisions = append(plan.decisions, item)
    for output in model.outputs:
        for value in output.values:
            if isinstance(value, Variable):
                plan.outputs = append(plan.outputs, builder.item(value))
    plan.degrees = degrees(model, builder.engine)
    if model.goal != SATISFY:
        builder.line = model.solve_line
        objective = builder.view(model.objective)
        plan.goal = objective ^ i64(model.goal == MINIMIZE)
        plan.items = append(plan.items, objective)
        plan.degrees = append(plan.degrees, 0)
        plan.best_high = vec[i64](best_when_high(builder, model))
    plan.is_enumerating = options.enumerating and model.goal == SATISFY
    plan.seed = options.seed
    plan.worker = options.worker
    plan.deadline = options.deadline
    return plan


@final
class Problem:
    def __init__(self, model: Model, options: Options) -> None:
        """Raises FlatZincError for a constraint that is unknown or has the wrong arguments."""
        self.model = model
        self.options = options
        self.constraints = in_stages(model.constraints, options.pulse)
        self.inferred = infer_bounds(model, self.constraints, options.pulse)
        self.lowered = Lowered(model, options, self.constraints, self.inferred)
        self.engine = self.lowered.builder.engine
        self.warnings = self.lowered.warnings
        self.notes = self.lowered.overlaps.notes
        self.solver = Solver(Tree(self.engine, self.lowered.plan), self._build_twin)

    def _build_twin(self) -> Tree:
        twin = Lowered(self.model, self.options, self.constraints, self.inferred)
        plan = twin.plan
        for constraint in self.constraints:
            twin.builder.engine.spend(16)
            plan.scopes = append(plan.scopes, vec[i64]([variable.index for variable in variables_of(constraint)]))
        if self.model.goal == MINIMIZE:
            plan.landscape = find_landscape(twin.builder, self.model)
        return Tree(twin.builder.engine, plan)

    def propagate_root(self) -> bool:
        """False if propagation alone leaves no solution."""
        return self.engine.propagate()

    def domain(self, variable: Variable) -> IntSet | None:
        """The values left, with Booleans as 0 and 1, or None while a side is unbounded."""
        builder = self.lowered.builder
        item = builder.item(variable)
        if item < 0:
            return IntSet([items.low(self.engine, item), items.high(self.engine, item)])
        if not builder.is_bounded(item):
            return None
        gone = [value for value, literal in builder.sparse.get(item, {}).items() if self.engine.truth[literal] == FALSE]
        return IntSet(sets.intersection(builder.runs(item), sets.complement(sets.from_values(gone), -LIMIT, LIMIT)))

    def next_solution(self) -> bool:
        """Finds a solution with new outputs, or when optimising a better one. False when there is none."""
        return self.solver.next_solution()

    def is_exhaustive(self) -> bool:
        """Whether the end of the search is a proof, and owes nothing to the 64-bit range or to a limit on memory."""
        return self.solver.is_exhaustive()

    def values(self) -> list[int]:
        """The last solution, by `Variable.index`."""
        return self.snapshot()[: len(self.model.variables)]

    def values_of(self, variables: list[Variable]) -> list[int]:
        solution = self.solver.solution
        return [solution[variable.index] for variable in variables]

    def snapshot(self) -> list[int]:
        return [int(value) for value in self.solver.solution]

    def adopt(self, snapshot: list[int]) -> None:
        """Takes a solution from another Problem on the same model, to improve on."""
        self.solver.offer(vec[i64](snapshot))

    def statistics(self) -> dict[str, int]:
        engine = self.engine
        tree = self.solver.tree
        overlaps = self.lowered.overlaps
        figures: dict[str, int] = {
            "nodes": tree.nodes,
            "failures": tree.failures,
            "restarts": tree.restart_count,
            "peakDepth": tree.peak_depth,
            "variables": len(engine.dense),
            "boolVariables": len(engine.event_of) - 1,
            "propagators": len(engine.agenda.propagators),
            "propagations": engine.propagations,
            "nogoods": tree.memory.clock,
            "cliques": overlaps.cliques,
            "overlapsStated": overlaps.stated,
            "overlapsDetected": overlaps.detected,
        }
        improver = self.solver.improver
        if improver is not None:
            figures["neighbourhoods"] = improver.neighbourhoods.stamp
        goal = tree.plan.goal
        if goal != NO_GOAL and self.is_exhaustive() and (self.solver.has_solution or not engine.infeasible):
            best = self.solver.best_possible()
            if best != LIMIT or goal not in engine.unbounded:
                figures["objectiveBound"] = -best if goal & 1 else best
        return figures
