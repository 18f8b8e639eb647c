"""Which searches join the complete one, and how each is built. Each is imported only then, for a quick start."""

from typing import TYPE_CHECKING, Final, final

from mypy_extensions import i64

from propagator.domains import domain_size
from propagator.search.base import TURN, Search
from propagator.search.plan import NO_GOAL, SUGGESTED
from propagator.search.scheduler import Reserve
from propagator.search.tree import Tree
from translator.lowering.overlap.overlaps import post_late_overlaps
from translator.options import Options
from translator.planning.bounding import Builder, core_searches, probing_searches, relaxed_searches
from translator.planning.lowered import Lowered
from translator.presolve.presolved import Presolved

if TYPE_CHECKING:
    from translator.planning.networks import Networks

# Head starts for the complete search, in work. Analysing a model costs about as much as lowering it did.
HEAD_START: Final = 5000000
LEAST_NETWORK_START: Final = 3000000
OTHER_NETWORK_START: Final = 20000000
PROBING_START: Final = 20000000
CORES_START: Final = 20000000
RELAXATION_START: Final = 40000000
BRIEF_START: Final = 60000000
BOUNDER_HASTE: Final = 8
MIN_MEAN_VALUES: Final = 8


@final
class Searches:
    def __init__(self, presolved: Presolved, options: Options, lowered: Lowered) -> None:
        self.presolved = presolved
        self.options = options
        self.lowered = lowered
        self.tree = Tree(lowered.engine, lowered.plan)
        self.networks: Networks | None = None

    def reserves(self) -> list[Reserve]:
        plan = self.lowered.plan
        reserves: list[Reserve] = []
        if self.lowered.may_grow:
            setup = self.lowered.engine.work
            is_suited = self._suits_ejection()
            long_wait = OTHER_NETWORK_START + 12 * setup
            wait = max(LEAST_NETWORK_START, setup // 2) if is_suited else long_wait
            reserves.append(Reserve(False, wait, lambda: self._network_searches(is_suited, False)))
            reserves.append(Reserve(True, wait, lambda: self._network_searches(is_suited, True)))
            if self.lowered.overlaps.candidates:
                reserves += [Reserve(improves, long_wait, self._late_overlaps) for improves in (False, True)]
        if plan.is_free:
            reserves.append(Reserve(False, HEAD_START, self._construction_searches))
        is_asked_for = plan.kept_percent >= 0
        if plan.goal != NO_GOAL and (plan.is_free or is_asked_for):
            wait = TURN // 100 if is_asked_for else max(HEAD_START, self.lowered.engine.work // 3)
            reserves.append(Reserve(True, wait, self._improving_searches))
        if plan.goal != NO_GOAL and self.lowered.may_grow:
            reserves.append(Reserve(True, BRIEF_START + 30 * self.lowered.engine.work, self._brief_searches))
        if self.lowered.may_grow:
            if not self.options.is_in_portfolio or self.options.worker % 2:
                reserves += self._bound_reserves("relaxation", RELAXATION_START, relaxed_searches)
                reserves += self._bound_reserves("probing", PROBING_START, probing_searches)
            if plan.goal != NO_GOAL:
                reserves += self._bound_reserves("cores", CORES_START, core_searches)
        return reserves

    def _bound_reserves(self, technique: str, start: i64, build: Builder) -> list[Reserve]:
        """Before the first solution they wait longer, since they are seldom the quickest way to one."""
        built: list[Search] = []

        def searches() -> list[Search]:
            if not built and not self._is_opaque() and self.tree.settle():
                built.extend(build(self.presolved.model, self.lowered.context, self.tree, self.options))
            return built

        is_bounder = self.lowered.plan.bound_patience < 1.0  # an easy model is then another worker's to solve
        wait = (start + self.lowered.engine.work) // (BOUNDER_HASTE if is_bounder else 1)
        reserves = [Reserve(False, 3 * wait, searches), Reserve(True, wait, searches)]
        return [] if technique in self.options.without else reserves

    def _is_opaque(self) -> bool:
        """Whether the objective is of a kind that has a search of its own, and that no bound search sees into."""
        is_colouring = self.networks is not None and self.networks.is_colouring()
        return is_colouring or any(constraint.name.endswith("_cost") for constraint in self.presolved.model.constraints)

    def _suits_ejection(self) -> bool:
        """Whether most decisions are in the network and have many values. With few, propagation does better."""
        engine, decisions = self.lowered.engine, self.lowered.plan.decisions
        views = self.lowered.context.network.views()
        is_warm = any(phase.value_rule == SUGGESTED for phase in self.lowered.plan.phases)
        if is_warm or 3 * len(views) < 2 * len(decisions) or not engine.propagate():
            return False
        sizes = [
            min(int(domain_size(engine, view)), 10 * MIN_MEAN_VALUES) for view in views if not engine.is_fixed(view)
        ]
        return len(sizes) > 0 and sum(sizes) >= MIN_MEAN_VALUES * len(sizes)

    def _network_searches(self, is_suited: bool, improves: bool) -> list[Search]:
        from translator.planning.networks import Networks

        networks = self.networks or Networks(self.presolved, self.options, self.lowered.context, self.tree)
        self.networks = networks
        return networks.searches(is_suited, improves)

    def _construction_searches(self) -> list[Search]:
        from translator.planning.annealing import construction_searches

        return construction_searches(self.presolved, self.options, self.lowered)

    def _improving_searches(self) -> list[Search]:
        if self.networks is not None and self.networks.is_colouring() and self.lowered.plan.kept_percent < 0:
            return []
        return improving_searches(self.presolved, self.options)

    def _brief_searches(self) -> list[Search]:
        return [] if self._is_opaque() else [brief_search(self.presolved, self.options)]

    def _late_overlaps(self) -> list[Search]:
        if self.tree.settle():
            post_late_overlaps(self.lowered.context, self.lowered.overlaps)
        return []

    def statistics(self) -> dict[str, int]:
        return {} if self.networks is None else self.networks.figures


def improving_searches(presolved: Presolved, options: Options) -> list[Search]:
    """They share a second engine."""
    from translator.planning.annealing import annealing_searches
    from translator.planning.listing import list_searches
    from translator.planning.neighbourhoods import neighbourhood_search

    model = presolved.model
    twin = Lowered(presolved, options)
    tree = Tree(twin.engine, twin.plan)
    searches = annealing_searches(model, twin, tree)
    if not searches and twin.plan.is_free and "listing" not in options.without:
        searches = list_searches(model, twin.context, tree)
    return [*searches, neighbourhood_search(model, tree)]


def brief_search(presolved: Presolved, options: Options) -> Search:
    """On a third engine, which no learnt clauses slow down."""
    from translator.planning.neighbourhoods import neighbourhood_search

    lowered = Lowered(presolved, options)
    return neighbourhood_search(presolved.model, Tree(lowered.engine, lowered.plan, is_forgetful=True))
