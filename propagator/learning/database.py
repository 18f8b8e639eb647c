"""Keeps learnt clauses, and forgets the less useful half whenever they outgrow their allowance."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64, u8

from propagator.clauses import GLUE, LITERALS, SIZE, USED
from propagator.engine import Engine
from propagator.parameters import (
    ALLOWANCE_STEP,
    FIRST_ALLOWANCE,
    LOW_GLUE,
    MAX_ALLOWANCE,
    MAX_CLAUSE_WORDS,
    MAX_LEFT_LITERALS,
    MIN_CLAUSE_AGE,
    MIN_LEARNT_LITERALS,
)
from propagator.reasons import BY_CLAUSE, GIVEN, TAG_BITS, TAG_MASK, by_literal
from propagator.trail import REASON, STRIDE
from propagator.variables import release_bound_literal

DROPPED: Final = -1


@final
class ClauseDatabase:
    """Learnt clauses lie in the arena from `first` on. A clause added there for good has glue 0, and is never dropped.

    A literal that is not pinned was made for learnt clauses, and is released with the last that mentions it.
    """

    def __init__(self, engine: Engine, is_forgetful: bool = False) -> None:
        self.engine = engine
        self.is_forgetful = is_forgetful  # then it keeps nothing for good
        self.first = engine.clauses.arena_top
        self.first_literal: i64 = len(engine.truth)
        self.literal_allowance: i64 = MIN_LEARNT_LITERALS
        self.count: i64 = 0
        self.allowance: i64 = FIRST_ALLOWANCE
        self.word_allowance: i64 = MAX_CLAUSE_WORDS
        self.clock: i64 = 0  # clauses learnt

    def note_use(self, clause: i64) -> None:
        self.engine.clauses.arena[clause + USED] = i32(self.clock & 0x7FFFFFFF)

    def learn(self, literals: vec[i64], size: i64, glue: i64) -> i64:
        """Keeps a clause, and gives the reason for asserting its first literal."""
        self.clock += 1
        if self._learnt_literals() > self.literal_allowance:
            self._release_literals(literals, size)
        if size == 1:
            return GIVEN
        pinned = self.engine.pinned
        if size == 2 and pinned[literals[0] >> 1] and pinned[literals[1] >> 1] and not self.is_forgetful:
            self.engine.clauses.add_binary(literals[0], literals[1])
            return by_literal(literals[1] ^ 1)
        if self.count >= self.allowance or self.engine.clauses.arena_top - self.first > self.word_allowance:
            self._forget_half()
        clause = self.engine.clauses.add(literals, size, glue)
        self.count += 1
        self.note_use(clause)
        return clause << TAG_BITS | BY_CLAUSE

    def _learnt_literals(self) -> i64:
        return len(self.engine.truth) - self.first_literal - 2 * len(self.engine.released)

    def _release_literals(self, newest: vec[i64], size: i64) -> None:
        engine = self.engine
        arena = engine.clauses.arena
        mentioned = vec[u8]([0] * len(engine.event_of))
        for position in range(size):
            mentioned[newest[position] >> 1] = 1
        clause = self.first
        while clause < engine.clauses.arena_top:
            end = clause + LITERALS + i64(arena[clause + SIZE])
            for position in range(clause + LITERALS, end):
                mentioned[i64(arena[position]) >> 1] = 1
            clause = end
        for literal in range(self.first_literal, i64(len(engine.truth)), 2):
            if not mentioned[literal >> 1] and not engine.pinned[literal >> 1]:
                release_bound_literal(engine, literal)
        self.literal_allowance = 2 * self._learnt_literals() + MIN_LEARNT_LITERALS + len(engine.event_of) // 4

    def forget_all(self) -> None:
        """At the root."""
        if not self.count:
            return
        arena = self.engine.clauses.arena
        clause = self.first
        while clause < self.engine.clauses.arena_top:
            if arena[clause + GLUE]:
                arena[clause + USED] = DROPPED
            clause += LITERALS + i64(arena[clause + SIZE])
        self._compact()
        if self._learnt_literals() > MAX_LEFT_LITERALS:
            self._release_literals(vec[i64](), 0)

    def _forget_half(self) -> None:
        arena = self.engine.clauses.arena
        ranked: list[int] = []
        clause = self.first
        while clause < self.engine.clauses.arena_top:
            age = (self.clock - i64(arena[clause + USED])) & 0x7FFFFFFF
            if arena[clause + GLUE] <= LOW_GLUE:
                age >>= 4
            if arena[clause + GLUE]:
                ranked.append(min((age + MIN_CLAUSE_AGE) * i64(arena[clause + GLUE]), 0x7FFFFFFF) << 30 | clause)
            clause += LITERALS + i64(arena[clause + SIZE])
        ranked.sort()
        for key in ranked[len(ranked) // 2 :]:
            arena[i64(key & 0x3FFFFFFF) + USED] = DROPPED
        self._spare_reasons()
        self._compact()
        self.allowance = min(self.allowance + ALLOWANCE_STEP, MAX_ALLOWANCE)
        self.allowance = max(self.allowance, self.count + self.count // 4)
        self.word_allowance = max(MAX_CLAUSE_WORDS, (self.engine.clauses.arena_top - self.first) * 5 // 4)

    def _learnt_reason(self, event: i64) -> i64:
        reason = self.engine.events[event + REASON]
        return (
            reason >> TAG_BITS if reason & TAG_MASK == BY_CLAUSE and reason >> TAG_BITS >= self.first else i64(DROPPED)
        )

    def _spare_reasons(self) -> None:
        for event in range(i64(STRIDE), self.engine.top, STRIDE):
            clause = self._learnt_reason(event)
            if clause != DROPPED and self.engine.clauses.arena[clause + USED] == DROPPED:
                self.note_use(clause)

    def _compact(self) -> None:
        engine = self.engine
        clauses = engine.clauses
        arena = clauses.arena
        watched = vec[u8]([0] * len(clauses.watches))
        moved: dict[int, int] = {}
        self.count = 0
        clause = self.first
        top = self.first
        while clause < clauses.arena_top:
            length = LITERALS + i64(arena[clause + SIZE])
            watched[i64(arena[clause + LITERALS]) ^ 1] = 1
            watched[i64(arena[clause + LITERALS + 1]) ^ 1] = 1
            if arena[clause + USED] != DROPPED:
                moved[clause] = top
                self.count += i64(arena[clause + GLUE] > 0)
                for offset in range(length):
                    arena[top + offset] = arena[clause + offset]
                top += length
            clause += length
        clauses.arena_top = top
        for literal in range(i64(len(watched))):
            if watched[literal]:
                clauses.watches[literal] = self._redirected(clauses.watches[literal], moved)
        for event in range(i64(STRIDE), engine.top, STRIDE):
            clause = self._learnt_reason(event)
            if clause != DROPPED:
                engine.events[event + REASON] = i64(moved[clause]) << TAG_BITS | BY_CLAUSE

    def _redirected(self, watches: vec[i32], moved: dict[int, int]) -> vec[i32]:
        kept: i64 = 1
        for position in range(1, i64(watches[0]), 2):
            target = i64(watches[position + 1])
            if target >= self.first:
                target = moved.get(target, DROPPED)
                if target == DROPPED:
                    continue
            watches[kept] = watches[position]
            watches[kept + 1] = i32(target)
            kept += 2
        watches[0] = i32(kept)
        return watches[: 2 * kept + 3] if len(watches) > 4 * kept + 64 else watches
