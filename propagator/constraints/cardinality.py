"""Each variable takes one value, and each value is taken as often as the bounds of its count allow.

Domain consistent on the variables, by a flow (Régin 1996); counts are read and not narrowed. A set of values is one
machine word, so a run costs O(nm + m^2) for m values. A reason is a cut: some values are full of variables that
cannot leave them, or need every variable that can still take them.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.base import COSTLY, Backoff, Propagator
from propagator.engine import Engine
from propagator.store import Store
from propagator.vectors import filled

MAX_VALUES: Final = 62
UNCOUNTED: Final = -1
NONE: Final = -1


def _bit(value: i64) -> i64:
    return i64(1) << value


@final
class Cardinality(Propagator):
    """`literals` has a row for each variable and a column for each value. Exactly one in each row is true.

    `counts` has a view for each value, or UNCOUNTED.
    """

    def __init__(self, views: vec[i64], literals: vec[i64], counts: vec[i64], longest_rest: i64) -> None:
        super().__init__(COSTLY, views)
        size: i64 = len(views)
        width: i64 = len(counts)
        self.size = size
        self.width = width
        self.literals = literals
        self.counts = counts
        self.backoff = Backoff(longest_rest)
        self.placed = filled(size, NONE)  # the flow: each variable's value; it stays valid on backtracking
        self.load = filled(width, 0)
        self.choices = filled(size, 0)
        self.fewest = filled(width, 0)
        self.most = filled(width, 0)
        self.reach = filled(width, 0)  # the values that a variable placed here can move to, or pass its place on to
        self.queue = filled(width, 0)
        self.neighbour = filled(width, 0)
        self.reasons = filled(2 * width, 0)

    def post(self, engine: Engine) -> None:
        engine.add(self)
        for literal in self.literals:
            engine.watch_true(literal ^ 1, self)
        for count in self.counts:
            if count != UNCOUNTED:
                engine.watch_bounds(count, self)

    def propagate(self, store: Store) -> bool:
        if self.backoff.is_resting(store):
            return True
        before = store.now()
        held = self._read(store) and self._balance(store) and self._prune(store)
        self.backoff.record(not held or store.now() != before)
        return held

    def _read(self, store: Store) -> bool:
        """Copies the domains, and moves each variable that has lost its place to the value with most room."""
        width = self.width
        literals = self.literals
        store.spend(len(literals) + width * width)
        for value in range(width):
            count = self.counts[value]
            self.fewest[value] = i64(0) if count == UNCOUNTED else max(store.low(count), 0)
            self.most[value] = self.size + 1 if count == UNCOUNTED else store.high(count)
        for variable in range(self.size):
            choices: i64 = 0
            for value in range(width):
                if not store.is_false(literals[variable * width + value]):
                    choices |= _bit(value)
            self.choices[variable] = choices
            if not choices:
                start = store.begin_reason()
                self._because_lacking(store, variable, -1)
                return store.fail(store.reason(start))
            if self.placed[variable] == NONE or not choices & _bit(self.placed[variable]):
                self._place(variable, self._roomiest(choices))
        return True

    def _roomiest(self, values: i64) -> i64:
        best: i64 = NONE
        for value in range(self.width):
            if values & _bit(value) and (
                best == NONE or self.most[value] - self.load[value] > self.most[best] - self.load[best]
            ):
                best = value
        return best

    def _place(self, variable: i64, value: i64) -> None:
        if self.placed[variable] != NONE:
            self.load[self.placed[variable]] -= 1
        self.placed[variable] = value
        self.load[value] += 1

    def _balance(self, store: Store) -> bool:
        for value in range(self.width):
            while self.load[value] > self.most[value]:
                closed = self._shift(store, value, True)
                if closed:
                    return store.fail(self._full_reason(store, closed))
            while self.load[value] < self.fewest[value]:
                closed = self._shift(store, value, False)
                if closed:
                    return store.fail(self._needy_reason(store, closed))
        return True

    def _find_single_moves(self) -> None:
        reach = self.reach
        for value in range(self.width):
            reach[value] = _bit(value)
        for variable in range(self.size):
            reach[self.placed[variable]] |= self.choices[variable]

    def _shift(self, store: Store, root: i64, outward: bool) -> i64:
        """Moves one unit of load out of `root`, or into it, along a shortest path. Gives 0, or else the values seen."""
        store.spend(4 * self.size + self.width * self.width)
        self._find_single_moves()
        seen = _bit(root)
        self.queue[0] = root
        done: i64 = 0
        queued: i64 = 1
        while done < queued:
            near = self.queue[done]
            done += 1
            for far in range(self.width):
                if seen & _bit(far) or not (self.reach[near] & _bit(far) if outward else self.reach[far] & _bit(near)):
                    continue
                seen |= _bit(far)
                self.neighbour[far] = near
                if self.load[far] < self.most[far] if outward else self.load[far] > self.fewest[far]:
                    self._shift_along(root, far, outward)
                    return 0
                self.queue[queued] = far
                queued += 1
        return seen

    def _shift_along(self, root: i64, far: i64, outward: bool) -> None:
        while far != root:
            near = self.neighbour[far]
            source = near if outward else far
            target = far if outward else near
            variable: i64 = 0
            while self.placed[variable] != source or not self.choices[variable] & _bit(target):
                variable += 1
            self._place(variable, target)
            far = near

    def _prune(self, store: Store) -> bool:
        """A variable can move if its new value can pass the load back, or on to a value with room while a value
        with load to spare refills its old one."""
        width = self.width
        reach = self.reach
        self._find_single_moves()
        for via in range(width):
            for value in range(width):
                if reach[value] & _bit(via):
                    reach[value] |= reach[via]
        with_room: i64 = 0
        refillable: i64 = 0
        for value in range(width):
            self.reasons[value] = 0
            self.reasons[width + value] = 0
            if self.load[value] < self.most[value]:
                with_room |= _bit(value)
            if self.load[value] > self.fewest[value]:
                refillable |= reach[value]
        drainable = self._reaching(with_room)
        for home in range(width):
            returning = self._reaching(_bit(home))
            barred = reach[home] & ~(returning | drainable if refillable & _bit(home) else returning)
            if barred and not self._bar(store, home, barred, drainable, returning):
                return False
        return True

    def _reaching(self, targets: i64) -> i64:
        sources: i64 = 0
        for value in range(self.width):
            if self.reach[value] & targets:
                sources |= _bit(value)
        return sources

    def _bar(self, store: Store, home: i64, barred: i64, drainable: i64, returning: i64) -> bool:
        """Takes the barred values from the variables placed at `home`."""
        width = self.width
        store.spend(self.size)
        for variable in range(self.size):
            if self.placed[variable] != home or not self.choices[variable] & barred:
                continue
            for value in range(width):
                if not self.choices[variable] & barred & _bit(value):
                    continue
                slot = width + home if drainable & _bit(value) else value
                if not self.reasons[slot]:
                    if slot == value:
                        self.reasons[slot] = self._full_reason(store, self.reach[value])
                    else:
                        self.reasons[slot] = self._needy_reason(store, returning)
                if not store.assign(self.literals[variable * width + value] ^ 1, self.reasons[slot]):
                    return False
        return True

    def _full_reason(self, store: Store, values: i64) -> i64:
        """The variables placed on these values can go nowhere else, and the values can take no more."""
        start = store.begin_reason()
        if store.explaining:
            for value in range(self.width):
                if values & _bit(value):
                    store.because_high(self.counts[value], self.most[value])
            for variable in range(self.size):
                if values & _bit(self.placed[variable]):
                    self._because_lacking(store, variable, ~values)
        return store.reason(start)

    def _needy_reason(self, store: Store, values: i64) -> i64:
        """These values can do with no less, and the variables placed elsewhere cannot take them."""
        start = store.begin_reason()
        if store.explaining:
            for value in range(self.width):
                if values & _bit(value) and self.fewest[value]:
                    store.because_low(self.counts[value], self.fewest[value])
            for variable in range(self.size):
                if not values & _bit(self.placed[variable]):
                    self._because_lacking(store, variable, values)
        return store.reason(start)

    def _because_lacking(self, store: Store, variable: i64, values: i64) -> None:
        row = variable * self.width
        store.spend(self.width)
        home = self.placed[variable]
        is_single = not values & (values - 1)
        if self.choices[variable] and not is_single and store.is_true(self.literals[row + home]):
            store.because(self.literals[row + home])
            return
        for value in range(self.width):
            if values & _bit(value):
                store.because(self.literals[row + value] ^ 1)
