"""A lower bound on the number of values taken: those in use, and one for each of some variables whose domains meet
neither those nor each other (Bessiere, Hebrard, Hnich, Kiziltan and Walsh 2006). Where that is the most allowed, no
other value can come into use.

It is implied by the sum of the flags, and backs off while it finds nothing. A call costs the size of the domains.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.base import COSTLY, Backoff, Propagator
from propagator.engine import Engine
from propagator.parameters import LONGEST_REST
from propagator.store import Store
from propagator.vectors import filled

FREE: Final = -1
IN_USE: Final = -2


@final
class FewestValues(Propagator):
    """A variable's choices are pairs: the place of a value among the flags, and the literal for taking it."""

    def __init__(self, scope: vec[i64], choices: vec[vec[i64]], flags: vec[i64], count: i64) -> None:
        super().__init__(COSTLY, scope)
        self.choices = choices
        self.flags = flags
        self.count = count
        self.owners = filled(len(flags), FREE)
        self.picked = filled(len(choices), 0)
        self.backoff = Backoff(LONGEST_REST)

    def post(self, engine: Engine) -> None:
        engine.add(self)
        engine.watch_low(self.count ^ 1, self)
        for flag in self.flags:
            engine.watch_true(flag, self)
            engine.watch_true(flag ^ 1, self)

    def propagate(self, store: Store) -> bool:
        if self.backoff.is_resting(store):
            return True
        owners, flags, began = self.owners, self.flags, store.now()
        least: i64 = 0
        for place in range(i64(len(flags))):
            owners[place] = IN_USE if store.is_true(flags[place]) else FREE
            least += i64(owners[place] == IN_USE)
        picks: i64 = 0
        for variable in range(i64(len(self.choices))):
            if self._claim(store, variable):
                self.picked[picks] = variable
                picks += 1
        least += picks
        held = True
        if picks and (least > store.low(self.count) or least >= store.high(self.count)):
            start = self._because_apart(store, picks)
            held = store.set_low(self.count, least, store.reason(start))
            if held and least == store.high(self.count):
                store.because_high(self.count, least)
                reason = store.reason(start)
                for place in range(i64(len(flags))):
                    held = held and (owners[place] != FREE or store.assign(flags[place] ^ 1, reason))
        self.backoff.record(not held or store.now() > began)
        return held

    def _claim(self, store: Store, variable: i64) -> bool:
        """Takes the values left to it, unless one is taken."""
        row, owners = self.choices[variable], self.owners
        store.spend(len(row) >> 1)
        for at in range(i64(0), i64(len(row)), 2):
            if owners[row[at]] != FREE and not store.is_false(row[at + 1]):
                return False
        for at in range(i64(0), i64(len(row)), 2):
            if not store.is_false(row[at + 1]):
                owners[row[at]] = variable
        return True

    def _because_apart(self, store: Store, picks: i64) -> i64:
        start = store.begin_reason()
        for place in range(i64(len(self.flags))):
            if self.owners[place] == IN_USE:
                store.because(self.flags[place])
        for pick in range(picks):
            row = self.choices[self.picked[pick]]
            for at in range(i64(0), i64(len(row)), 2):
                if self.owners[row[at]] != self.picked[pick]:
                    flag = self.flags[row[at]]
                    store.because(flag ^ 1 if store.is_false(flag) else row[at + 1] ^ 1)
        return start
