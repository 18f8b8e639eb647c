"""Bounds, units and short clauses, passed between engines that were lowered alike from one model.

Each holds in every solution that is better than its sender's best. A clause travels as its size, its glue and two
numbers for each literal, which say what that means, since engines number their later literals differently.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64, u8

from propagator.engine import Engine
from propagator.learning.database import ClauseDatabase
from propagator.literals import ALWAYS, AT_LEAST, KIND_BITS, KIND_MASK, NEVER, PLAIN, UNEQUAL
from propagator.parameters import MAX_SHARED_GLUE, MAX_SHARED_SIZE
from propagator.variables import learnt_bound_literal
from propagator.vectors import filled

SPLIT: Final = 0  # in place of a glue: the literal is one that the workers are to part on
MAX_WAITING: Final = 1000000  # numbers


@final
class Exchange:
    def __init__(self, engine: Engine, views: i64, literals: i64) -> None:
        """All the engines agree on so many views and literals."""
        self.engine = engine
        self.literals = literals
        self.sent_lows = engine.root_lows[:views]
        self.sent_truth = vec[u8]([0 if engine.is_open(literal) else 1 for literal in range(literals)])
        self.is_sending = True  # until this engine drops solutions that the others keep, as by breaking a symmetry
        self.outgoing: list[int] = []
        self.incoming: list[int] = []
        self.clause = filled(MAX_SHARED_SIZE, 0)
        self.next_scan: i64 = 0
        self.taken: i64 = 0
        self.split = [PLAIN, ALWAYS]  # as it travels, since a bound's literal may be released

    def offer(self, clause: vec[i64], size: i64, glue: i64) -> None:
        if size > MAX_SHARED_SIZE or glue > MAX_SHARED_GLUE or not self.is_sending:
            return
        for place in range(size):
            if not self._is_common(clause[place]):
                return
        self.outgoing += [size, glue]
        for place in range(size):
            self._write(clause[place])

    def propose_split(self, literal: i64) -> None:
        if self._is_common(literal):
            self.outgoing += [1, SPLIT]
            self._write(literal)
            self.split = self.outgoing[-2:]

    def split_literal(self) -> i64:
        return self._literal(self.split[0], self.split[1])

    def _is_common(self, literal: i64) -> bool:
        meaning = self.engine.meaning[literal]
        return literal < self.literals if meaning == PLAIN else meaning >> KIND_BITS < len(self.sent_lows)

    def _write(self, literal: i64) -> None:
        meaning = self.engine.meaning[literal]
        self.outgoing.append(meaning)
        self.outgoing.append(literal if meaning == PLAIN else self.engine.threshold[literal])

    def _scan_root(self) -> None:
        engine = self.engine
        self.next_scan = engine.work + 32 * self.literals
        for view in range(i64(len(self.sent_lows))):
            if engine.root_low(view) > self.sent_lows[view]:
                self.sent_lows[view] = engine.root_low(view)
                self.outgoing += [1, 1, view << KIND_BITS | AT_LEAST, engine.root_low(view)]
        for literal in range(self.literals):
            if engine.is_true(literal) and not self.sent_truth[literal]:
                self.sent_truth[literal] = 1
                if engine.meaning[literal] & KIND_MASK != AT_LEAST:
                    self.outgoing += [1, 1]
                    self._write(literal)

    def collect(self) -> list[int]:
        """What there is to send. This and `deliver` are safe at any poll."""
        news = self.outgoing
        self.outgoing = []
        return news

    def deliver(self, news: list[int]) -> None:
        if len(self.incoming) < MAX_WAITING:
            self.incoming += news

    def take_in(self, database: ClauseDatabase) -> None:
        """At the root."""
        engine = self.engine
        if self.is_sending and engine.work >= self.next_scan:
            self._scan_root()
        news = self.incoming
        self.incoming = []
        start: i64 = 0
        while start < len(news):
            end = start + 2 + 2 * i64(news[start])
            size = i64(-1) if news[start + 1] == SPLIT else self._read(news, start + 2, end)
            if news[start + 1] == SPLIT:
                self.split = news[start + 2 : end]
            elif size > 1:
                database.learn(self.clause, size, min(i64(news[start + 1]) + 1, size))
            elif size >= 0:
                engine.add_implication(ALWAYS, self.clause[0] if size else i64(NEVER))
            self.taken += i64(size >= 0)
            start = end
        engine.work += 4 * len(news)

    def _read(self, news: list[int], start: i64, end: i64) -> i64:
        """Puts the open literals in `clause`, and gives how many they are; or -1 if it is of no use here."""
        size: i64 = 0
        for place in range(start, end, 2):
            literal = self._literal(news[place], news[place + 1])
            if self.engine.is_true(literal):
                return -1
            if self.engine.is_open(literal):
                self.clause[size] = literal
                size += 1
        return size

    def _literal(self, meaning: i64, value: i64) -> i64:
        """ALWAYS stands in for one that this engine has no way to say."""
        engine = self.engine
        view, kind = meaning >> KIND_BITS, meaning & KIND_MASK
        if kind == PLAIN:
            return value
        if kind == AT_LEAST:
            return learnt_bound_literal(engine, view, value)
        if not engine.may_equal(view, value):
            return NEVER ^ i64(kind == UNEQUAL)
        return engine.equality(view, value) ^ i64(kind == UNEQUAL) if engine.is_dense(view) else i64(ALWAYS)
