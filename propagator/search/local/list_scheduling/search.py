"""List scheduling as a search. It need not understand the objective: once the engine assumes a better one, its bounds
give each task a window, and a schedule within those is likely to be better.
"""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.literals import LIMIT
from propagator.parameters import MOST_DOUBLINGS, MOST_TRADED, TRADING_SHARE
from propagator.search.base import PAUSED, SOLVED, Search
from propagator.search.complete.tree import Tree
from propagator.search.local.list_scheduling.population import Population
from propagator.search.local.list_scheduling.project import Lag, Project, Resource
from propagator.search.local.list_scheduling.schedules import Schedule
from propagator.search.local.list_scheduling.serial import Serial
from propagator.search.local.proposals import complete
from propagator.search.scheduler import yielding


@final
class ListSearch(Search):
    """`tree` is on a second engine. Durations and demands stay as the best solution has them. Capacities that are
    variables may be traded for one another, as far as the objective can afford.
    """

    def __init__(self, tree: Tree, resources: list[Resource], lags: list[Lag]) -> None:
        super().__init__()
        self.tree = tree
        self.resources = resources
        self.lags = lags
        engine = tree.engine
        amounts = [view for resource in resources for view in resource.durations + resource.demands]
        self.amounts = [view for view in dict.fromkeys(amounts) if not engine.is_fixed(view)]
        self.traded = [number for number, resource in enumerate(resources) if not engine.is_fixed(resource.capacity)]
        self.values: dict[int, int] = {}  # in the best solution, by view
        self.population = Population(tree.random)
        self.reached: i64 = -LIMIT
        self.misses: i64 = 0
        self.children: i64 = 0

    def work(self) -> i64:
        return self.tree.engine.work

    def wait_ratio(self, earned: float) -> float:
        return yielding(earned, self.tree.plan) * float(1 << min(self.misses, MOST_DOUBLINGS))

    def statistics(self) -> dict[str, int]:
        return {"schedules": self.children}

    def take_turn(self, best: vec[i64]) -> i64:
        engine, population = self.tree.engine, self.population
        limit = engine.work + self.turn
        if self.tree.plan.objective_value(best) > self.reached or not population.members:
            self._aim_past(best)
        if not population.members:
            self.misses += 1
            return PAUSED
        fittest = population.best()
        # With fixed capacities a schedule can do better than fit, and checking it costs as much as many children.
        while engine.work < limit and (fittest.overrun > 0 or not self.traded):
            child = self._breed()
            population.admit(child)
            fittest = child if child.overrun < fittest.overrun else fittest
        return SOLVED if fittest.overrun <= 0 and self._propose(fittest, best) else PAUSED

    def _aim_past(self, best: vec[i64]) -> None:
        plan, engine, population = self.tree.plan, self.tree.engine, self.population
        self.reached = plan.objective_value(best)
        self.values = {int(plan.items[position]): int(best[position]) for position in range(len(best))}
        engine.spend(8 * len(best))
        serial = self._afford([self._value(resource.capacity) for resource in self.resources])
        earlier, population.members, population.idle = population.members, [], 0
        if serial is None:
            return
        views = serial.project.views
        for member in earlier:
            own = self._near(member) if self.traded else serial
            if own is not None and member.serial.project.views == views:
                population.members.append(Schedule(own, member.starts))
        population.admit(Schedule(serial, vec[i64]([self._value(view) for view in views])))

    def _value(self, view: int) -> int:
        return self.values.get(view, int(self.tree.engine.low(view)))

    def _breed(self) -> Schedule:
        population = self.population
        self.children += 1
        mother = population.draw()
        is_young = len(population.members) < population.size
        serial: Serial | None = None
        if self.traded and (is_young or self.tree.random.fraction() < TRADING_SHARE):
            serial = self._near(mother)
        self.tree.engine.spend(len(mother.starts) + len(population.members))
        return Schedule(serial or mother.serial, population.child_of(mother))

    def _near(self, schedule: Schedule) -> Serial | None:
        """The tasks can differ once the engine has fixed a start for good, and then the schedule says nothing."""
        project = schedule.serial.project
        serial = self._afford([int(capacity) for capacity in project.capacities])
        return serial if serial is not None and serial.project.views == project.views else None

    def _afford(self, capacities: list[int]) -> Serial | None:
        """For the project under a better objective, with capacities near those. None if propagation refutes that."""
        tree = self.tree
        held = self.reached < LIMIT and tree.assume_goal(self.reached + 1)
        for view in self.amounts:
            held = held and tree.assume_value(view, self._value(view))
        project = Project(tree.engine, self.resources, self.lags) if held and self._trade(capacities) else None
        tree.retract()
        return Serial(project, tree.engine) if project is not None and project.places else None

    def _trade(self, capacities: list[int]) -> bool:
        """Fixes them in a random order. Some change a little, and the last takes all that is left."""
        engine, random = self.tree.engine, self.tree.random
        order = [number for _, number in sorted([(random.fraction(), number) for number in self.traded])]
        for number in order:
            view, wanted = self.resources[number].capacity, capacities[number] if number != order[-1] else LIMIT
            if number == order[0] or not random.below(3):
                wanted += int(random.below(2 * MOST_TRADED + 1)) - MOST_TRADED
            if not engine.propagate():
                return False
            if not self.tree.assume_value(view, max(int(engine.low(view)), min(wanted, int(engine.high(view))))):
                return False
        return engine.propagate()

    def _propose(self, schedule: Schedule, best: vec[i64]) -> bool:
        tree, project = self.tree, schedule.serial.project
        values = {view: int(schedule.starts[task]) for task, view in enumerate(project.views) if project.lengths[task]}
        tree.decisions.prefer(best)
        views, starts = vec[i64](list(values)), vec[i64](list(values.values()))
        self.solution = complete(tree, views, starts, self.reached + 1, descends=True)
        if not len(self.solution):
            self.solution = complete(tree, views, starts, self.reached + 1)
        self.misses = i64(0) if len(self.solution) else self.misses + 1
        if self.misses:
            self.population = Population(tree.random)
        return not self.misses
