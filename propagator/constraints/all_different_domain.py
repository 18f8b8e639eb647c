"""All-different at domain strength, by matching and strongly connected components (Régin 1994). O(edges) a run.

A reason is a Hall set: its variables lack every value outside it (Downing, Feydy and Stuckey 2012).
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.base import COSTLY, Propagator
from propagator.engine import Engine
from propagator.store import Store
from propagator.vectors import filled

NONE: Final = -1


@final
class AllDifferentDomain(Propagator):
    """Variable i has the edges first_edge[i] to first_edge[i + 1], each a value's number and its equality literal."""

    def __init__(
        self, views: vec[i64], first_edge: vec[i64], values: vec[i64], literals: vec[i64], value_count: i64
    ) -> None:
        super().__init__(COSTLY, views)
        count: i64 = len(views)
        self.count = count
        self.first_edge = first_edge
        self.values = values
        self.literals = literals
        self.matched_edge = filled(count, NONE)  # stays valid on backtracking
        self.holder = filled(value_count, NONE)
        self.visited = filled(count, 0)
        self.stamp: i64 = 0
        self.queue = filled(count, 0)
        self.came_from = filled(count, 0)
        self.cursor = filled(count, 0)
        self.order = filled(count, 0)
        self.reach = filled(count, 0)
        self.component = filled(count, 0)
        self.escapes = filled(count, 0)  # 1 if a path leads from the variable to a free value
        self.reasons = filled(count, 0)  # by component

    def post(self, engine: Engine) -> None:
        engine.add(self)
        for literal in self.literals:
            engine.watch_true(literal ^ 1, self)

    def propagate(self, store: Store) -> bool:
        store.spend(3 * len(self.literals))
        for variable in range(self.count):
            edge = self.matched_edge[variable]
            if edge != NONE and store.is_false(self.literals[edge]):
                self.holder[self.values[edge]] = NONE
                self.matched_edge[variable] = NONE
        for variable in range(self.count):
            if self.matched_edge[variable] == NONE and not self._augment(store, variable):
                return store.fail(self._hall_reason(store, variable))
        self._find_components(store)
        for variable in range(self.count):
            for edge in range(self.first_edge[variable], self.first_edge[variable + 1]):
                holder = self.holder[self.values[edge]]
                if holder == NONE or self.escapes[holder] or store.is_false(self.literals[edge]):
                    continue
                component = self.component[holder]
                if component != self.component[variable]:
                    if not self.reasons[component]:
                        self.reasons[component] = self._hall_reason(store, holder)
                    if not store.assign(self.literals[edge] ^ 1, self.reasons[component]):
                        return False
        return True

    def _explore(self, store: Store, root: i64) -> i64:
        """Follows alternating paths breadth first. Gives a variable with a free value, or ~(the number visited)."""
        self.stamp += 1
        self.visited[root] = self.stamp
        self.queue[0] = root
        done: i64 = 0
        queued: i64 = 1
        while done < queued:
            variable = self.queue[done]
            done += 1
            for edge in range(self.first_edge[variable], self.first_edge[variable + 1]):
                if store.is_false(self.literals[edge]):
                    continue
                holder = self.holder[self.values[edge]]
                if holder == NONE:
                    self.cursor[variable] = edge
                    return variable
                if self.visited[holder] != self.stamp:
                    self.visited[holder] = self.stamp
                    self.came_from[holder] = variable
                    self.queue[queued] = holder
                    queued += 1
            store.spend(self.first_edge[variable + 1] - self.first_edge[variable])
        return ~queued

    def _augment(self, store: Store, root: i64) -> bool:
        variable = self._explore(store, root)
        if variable < 0:
            return False
        edge = self.cursor[variable]
        while True:
            released = self.matched_edge[variable]
            self.matched_edge[variable] = edge
            self.holder[self.values[edge]] = variable
            if variable == root:
                return True
            variable = self.came_from[variable]
            edge = self.first_edge[variable]
            while self.values[edge] != self.values[released]:
                edge += 1

    def _hall_reason(self, store: Store, root: i64) -> i64:
        start = store.begin_reason()
        if store.explaining:
            for position in range(~self._explore(store, root)):
                variable = self.queue[position]
                if store.is_fixed(self.scope[variable]):
                    store.because_fixed(self.scope[variable])
                    continue
                for edge in range(self.first_edge[variable], self.first_edge[variable + 1]):
                    holder = self.holder[self.values[edge]]
                    if holder == NONE or self.visited[holder] != self.stamp:
                        store.because(self.literals[edge] ^ 1)
        return store.reason(start)

    def _find_components(self, store: Store) -> None:
        """Tarjan's algorithm, without recursion, on arcs from a variable to the holders of its values."""
        order = self.order
        reach = self.reach
        component = self.component
        escapes = self.escapes
        for variable in range(self.count):
            order[variable] = 0
            component[variable] = NONE
            escapes[variable] = 0
            self.reasons[variable] = 0
            self.cursor[variable] = self.first_edge[variable]
        clock: i64 = 0
        stacked: i64 = 0
        for root in range(self.count):
            variable = i64(NONE) if order[root] else root
            self.came_from[root] = NONE
            while variable != NONE:
                if not order[variable]:
                    clock += 1
                    order[variable] = clock
                    reach[variable] = clock
                    self.queue[stacked] = variable
                    stacked += 1
                child = self._next_child(store, variable)
                if child != NONE:
                    self.came_from[child] = variable
                    variable = child
                    continue
                while component[variable] == NONE and reach[variable] == order[variable]:
                    stacked -= 1
                    component[self.queue[stacked]] = variable
                    escapes[self.queue[stacked]] = escapes[variable]
                variable = self.came_from[variable]

    def _next_child(self, store: Store, variable: i64) -> i64:
        """Takes in arcs to variables already met, and stops at the first to a new one, to see it again later."""
        for edge in range(self.cursor[variable], self.first_edge[variable + 1]):
            if store.is_false(self.literals[edge]):
                continue
            holder = self.holder[self.values[edge]]
            if holder == NONE:
                self.escapes[variable] = 1
            elif not self.order[holder]:
                self.cursor[variable] = edge
                return holder
            else:
                self.escapes[variable] |= self.escapes[holder]
                if self.component[holder] == NONE:
                    self.reach[variable] = min(self.reach[variable], self.reach[holder])
        return NONE
