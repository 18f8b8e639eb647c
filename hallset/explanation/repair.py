"""The fewest parts to drop.

Two searches take turns. Implicit hitting sets (Davies and Bacchus 2011) ask about one set of parts at a time, and so
keep the cliques among them. The engine's own optimisation does better where there are very many conflicts.
"""

from collections import Counter
from collections.abc import Callable

from hallset.explanation.conflict import Conflict
from hallset.explanation.engine import Engine
from hallset.explanation.oracle import Oracle
from hallset.explanation.parts import Part
from hallset.explanation.shrinking import Verdict
from translator.model.model import Model
from translator.model.records import EQUAL, Clause, Linear, Membership
from translator.model.variables import IntSet, Variable

_FIRST_QUESTIONS = 20


class Repairer:
    def __init__(self, oracle: Oracle, cores: list[list[Part]], on_bounds: Callable[[int, int | None], None]) -> None:
        self.dropped: list[Part] | None = None  # the fewest so far
        self.solution: list[int] = []
        self.at_least = len(cores)
        self._oracle = oracle
        self._cores = cores
        self._told = 0  # how many of them the solver has as clauses
        self._on_bounds = on_bounds
        self._held: Variable | None = None  # the number of parts that hold

    def run(self, should_stop: Callable[[], bool]) -> None:
        def is_over() -> bool:
            return self._is_fewest() or should_stop()

        patience = 1
        self._oracle.was_impatient = True
        while self._oracle.was_impatient and not is_over():
            self._oracle.was_impatient = False
            self._hit_cores(patience, is_over)
            if not is_over():
                self._optimise(4 * patience, is_over)
            patience *= 2

    def _is_fewest(self) -> bool:
        return self.dropped is not None and len(self.dropped) <= self.at_least

    def _offer(self, solution: list[int]) -> None:
        dropped = [part for part, guard in self._oracle.guards.items() if not solution[guard.index]]
        if self.dropped is None or len(dropped) < len(self.dropped):
            self.dropped, self.solution = dropped, solution
            self._on_bounds(self.at_least, len(dropped))

    def _hit_cores(self, patience: int, is_over: Callable[[], bool]) -> None:
        """Drops the fewest that meet every known core, and then one of each further core, until the rest hold."""
        oracle = self._oracle
        dropped = None
        for _ in range(patience * _FIRST_QUESTIONS):
            if dropped is None:
                dropped = self._fewest_hitting(patience, is_over)
            if dropped is None or is_over():
                return
            core = oracle.ask([part for part in oracle.guards if part not in dropped], is_over, patience)
            if core is Verdict.UNDECIDED or not core:
                return
            if core is Verdict.NEEDS_MORE:
                self._offer(oracle.solution)
                dropped = None
                continue
            conflict = Conflict(core, oracle.about(core))
            conflict.run_round(is_over)
            self._cores.append(conflict.parts)
            blame = Counter(part for known in self._cores for part in known)
            dropped.update(sorted(conflict.parts, key=blame.__getitem__)[-1:])

    def _fewest_hitting(self, patience: int, should_stop: Callable[[], bool]) -> set[Part] | None:
        model = Model()
        stays = {part: model.new_variable(None, True) for part in dict.fromkeys(p for c in self._cores for p in c)}
        staying = model.new_variable(IntSet([0, len(stays)]))
        model.constraints = [Clause([], [stays[part] for part in core], False) for core in self._cores]
        model.constraints.append(_count(list(stays.values()), staying))
        engine = Engine(model, self._oracle.seed, self._oracle.poll)
        solutions = list(engine.solutions(patience, should_stop, maximised=staying))
        if not (solutions and engine.is_exhaustive):
            return None
        hitting = {part for part, variable in stays.items() if not solutions[-1][variable.index]}
        self.at_least = max(self.at_least, len(hitting))
        self._on_bounds(self.at_least, None if self.dropped is None else len(self.dropped))
        return hitting

    def _optimise(self, patience: int, should_stop: Callable[[], bool]) -> None:
        guards, engine, solver = self._oracle.guards, self._oracle.engine, self._oracle.engine.solver
        if self._held is None:
            self._held = solver.new_variable(IntSet([0, len(guards)]))
            solver.add([_count(list(guards.values()), self._held)])
        better = solver.new_variable(None, is_bool=True)
        least = 0 if self.dropped is None else len(guards) - len(self.dropped) + 1
        solver.add([Clause([], [guards[part] for part in core], False) for core in self._cores[self._told :]])
        solver.add([Membership(self._held, IntSet([least, len(guards) - self.at_least])).enforced_by(better)])
        self._told = len(self._cores)
        for solution in engine.solutions(patience, should_stop, [(better, True)], self._held):
            self._offer(solution)
        self._oracle.was_impatient |= engine.was_stopped
        if engine.is_exhaustive and self.dropped is not None:
            self.at_least = len(self.dropped)


def _count(booleans: list[Variable], total: Variable) -> Linear:
    return Linear([1] * len(booleans) + [-1], [*booleans, total], EQUAL, 0)
