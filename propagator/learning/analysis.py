"""First-UIP conflict analysis with recursive minimisation (Zhang et al. 2001; Sörensson and Biere 2009).

It works on events, each with the weakest bound that is needed of it, and makes literals only for the result.
"""

from typing import Final, final

from mypy_extensions import i64

from propagator.clauses import LITERALS, SIZE
from propagator.engine import Engine
from propagator.learning.activity import Activity
from propagator.learning.database import ClauseDatabase
from propagator.learning.explanation import explain_conflict, explain_event
from propagator.parameters import LAZY_MINIMISING_DEPTH, LESSER_REWARD, MAX_ACTIVE_RANGE, MINIMISING_DEPTH, USUAL_GLUE
from propagator.reasons import BY_CLAUSE, BY_LITERAL, DECISION, LAZY, TAG_BITS, TAG_MASK
from propagator.trail import FACT, FIRST_ATOM, LEVEL, MARK, REASON, STRIDE
from propagator.variables import learnt_bound_literal
from propagator.vectors import doubled, filled

# An event's MARK is an offset into `Analysis.seen`, where these fields lie.
EVENT: Final = 0
NEEDED: Final = 1
STATUS: Final = 2
ENTRY: Final = 3

KEPT: Final = 0
IMPLIED: Final = 1  # follows from those kept
UNIMPLIED: Final = 2
RESOLVED: Final = 3


@final
class Analysis:
    def __init__(self, engine: Engine, database: ClauseDatabase, activity: Activity | None) -> None:
        self.engine = engine
        self.database = database
        self.activity = activity
        self.seen = filled(ENTRY * 64, 0)
        self.seen_top: i64 = ENTRY
        self.level_stamp = filled(64, 0)
        self.stamp: i64 = 0
        self.first_doubtful: i64 = 0  # event
        self.strongest = filled(64, 0)  # by view: an entry, or 0
        # The result: the first literal is the one to assert, and the second is from `jump_level`.
        self.clause = filled(64, 0)
        self.size: i64 = 0
        self.glue: i64 = 0
        self.jump_level: i64 = 0

    def analyse(self, floor: i64, granted: i64 = 0) -> i64:
        """The deepest level that the conflict depends on. Only if that is above `floor` is there a clause.

        The clause leaves out all that holds at the level `granted`.
        """
        engine = self.engine
        self.first_doubtful = engine.first_event(granted + 1) if granted else i64(0)
        start = engine.premise_top
        explain_conflict(engine)
        self._note_use(engine.conflict_reason)
        level: i64 = 0
        for position in range(start, engine.premise_top, 2):
            level = max(level, engine.events[engine.premises[position] + LEVEL])
        if level > floor:
            point = self._resolve(start, level)
            first_unlisted = self.seen_top
            self._minimise(first_unlisted)
            self._write_clause(point, first_unlisted)
            events = engine.events
            for entry in range(i64(ENTRY), self.seen_top, ENTRY):
                events[self.seen[entry + EVENT] + MARK] = 0
            engine.spend(self.seen_top)
            self.seen_top = ENTRY
        engine.premise_top = start
        return level

    def _note_use(self, reason: i64) -> None:
        if reason & TAG_MASK == BY_CLAUSE:
            self.database.note_use(reason >> TAG_BITS)

    def _mark(self, event: i64, needed: i64, status: i64) -> None:
        entry = self.seen_top
        if entry == len(self.seen):
            self.seen = doubled(self.seen)
        seen = self.seen
        seen[entry + EVENT] = event
        seen[entry + NEEDED] = needed
        seen[entry + STATUS] = status
        self.seen_top = entry + ENTRY
        self.engine.events[event + MARK] = entry

    def _resolve(self, start: i64, level: i64) -> i64:
        """Replaces events of `level` by their premises until one is left, and gives its entry."""
        engine = self.engine
        events = engine.events
        pending: i64 = 0
        event = engine.top
        while True:
            premises = engine.premises
            for position in range(start, engine.premise_top, 2):
                premise = premises[position]
                if premise < self.first_doubtful:
                    continue
                needed = premises[position + 1]
                entry = events[premise + MARK]
                if not entry:
                    self._mark(premise, needed, KEPT)
                    if events[premise + LEVEL] == level:
                        pending += 1
                elif needed > self.seen[entry + NEEDED]:
                    self.seen[entry + NEEDED] = needed
            engine.spend(engine.premise_top - start)
            engine.premise_top = start
            event -= STRIDE
            while not events[event + MARK]:
                event -= STRIDE
            entry = events[event + MARK]
            self.seen[entry + STATUS] = RESOLVED
            pending -= 1
            if not pending:
                return entry
            self._note_use(events[event + REASON])
            explain_event(engine, event, self.seen[entry + NEEDED])

    def _minimise(self, end: i64) -> None:
        events = self.engine.events
        while len(self.level_stamp) <= self.engine.level:
            self.level_stamp = doubled(self.level_stamp)
        self.stamp += 1
        for entry in range(i64(ENTRY), end, ENTRY):
            self.level_stamp[events[self.seen[entry + EVENT] + LEVEL]] = self.stamp
        for entry in range(i64(ENTRY), end, ENTRY):
            if self.seen[entry + STATUS] == KEPT and self._follows(
                self.seen[entry + EVENT], self.seen[entry + NEEDED], 0
            ):
                self.seen[entry + STATUS] = IMPLIED

    def _follows(self, event: i64, needed: i64, depth: i64) -> bool:
        """Whether the clause's other events imply this one."""
        engine = self.engine
        reason = engine.events[event + REASON]
        tag = reason & TAG_MASK
        if tag == DECISION or depth > MINIMISING_DEPTH or (tag == LAZY and depth > LAZY_MINIMISING_DEPTH):
            return False
        # The two commonest reasons are read in place, since the first premise often settles the matter.
        if tag == BY_LITERAL:
            return self._covers_literal(reason >> TAG_BITS, depth)
        if tag == BY_CLAUSE:
            arena = engine.clauses.arena
            body = (reason >> TAG_BITS) + LITERALS
            for position in range(body + 1, body + i64(arena[body - LITERALS + SIZE])):
                if not self._covers_literal(i64(arena[position]) ^ 1, depth):
                    return False
            return True
        start = engine.premise_top
        explain_event(engine, event, needed)
        end = engine.premise_top
        engine.work += end - start
        position = start
        while position < end and self._covers(engine.premises[position], engine.premises[position + 1], depth):
            position += 2
        engine.premise_top = start
        return position == end

    def _covers_literal(self, literal: i64, depth: i64) -> bool:
        event = self.engine.event_of[literal >> 1]
        return event == 0 or self._covers(event, self.engine.threshold[literal], depth)

    def _covers(self, event: i64, needed: i64, depth: i64) -> bool:
        if event < self.first_doubtful:
            return True
        entry = self.engine.events[event + MARK]
        if entry:
            return self.seen[entry + STATUS] != UNIMPLIED and self.seen[entry + NEEDED] >= needed
        if self.level_stamp[self.engine.events[event + LEVEL]] != self.stamp:
            return False
        implied = self._follows(event, needed, depth + 1)
        self._mark(event, needed, IMPLIED if implied else UNIMPLIED)
        return implied

    def _write_clause(self, point: i64, end: i64) -> None:
        events = self.engine.events
        seen = self.seen
        while len(self.clause) * ENTRY < end:
            self.clause = doubled(self.clause)
        clause = self.clause
        self._drop_weaker_bounds(point, end)
        clause[0] = self._literal(point) ^ 1
        self.size = 1
        self.glue = 1
        self.jump_level = 0
        self.stamp += 1
        for entry in range(i64(ENTRY), end, ENTRY):
            if seen[entry + STATUS] != KEPT:
                continue
            literal = self._literal(entry) ^ 1
            level = events[seen[entry + EVENT] + LEVEL]
            clause[self.size] = literal
            if level > self.jump_level:
                self.jump_level = level
                clause[self.size] = clause[1]
                clause[1] = literal
            self.size += 1
            if self.level_stamp[level] != self.stamp:
                self.level_stamp[level] = self.stamp
                self.glue += 1
        activity = self.activity
        if activity is not None:
            self._reward(activity, end)

    def _drop_weaker_bounds(self, point: i64, end: i64) -> None:
        """Of several bounds on one view, the clause needs only the latest."""
        events = self.engine.events
        seen = self.seen
        while len(self.strongest) < len(self.engine.lows):
            self.strongest = doubled(self.strongest)
        strongest = self.strongest
        for entry in range(i64(ENTRY), end, ENTRY):
            view = ~events[seen[entry + EVENT] + FACT]
            if view >= 0 and (seen[entry + STATUS] == KEPT or entry == point):
                weaker = strongest[view]
                if weaker and seen[weaker + EVENT] > seen[entry + EVENT]:
                    weaker = entry
                else:
                    strongest[view] = entry
                seen[weaker + STATUS] = IMPLIED
        for entry in range(i64(ENTRY), end, ENTRY):
            view = ~events[seen[entry + EVENT] + FACT]
            if view >= 0:
                strongest[view] = 0

    def _reward(self, activity: Activity, end: i64) -> None:
        """Most goes to what was resolved away, and more for a clause on fewer levels."""
        engine = self.engine
        whole = USUAL_GLUE / float(self.glue + 2)
        for entry in range(i64(ENTRY), self.seen_top, ENTRY):
            fact, status = engine.events[self.seen[entry + EVENT] + FACT], self.seen[entry + STATUS]
            is_narrow = fact < 0 and entry < end and engine.root_half_width(~fact) <= MAX_ACTIVE_RANGE // 2
            if fact >= 0 or status == KEPT or is_narrow:
                activity.bump(self._literal(entry) >> 1, whole if status == RESOLVED else LESSER_REWARD * whole)
        activity.bump(self.clause[0] >> 1, whole)
        activity.decay()

    def _literal(self, entry: i64) -> i64:
        engine = self.engine
        event = self.seen[entry + EVENT]
        fact = engine.events[event + FACT]
        if fact >= 0:
            return fact
        nearby = engine.events[event + FIRST_ATOM]
        if nearby:
            engine.finger[~fact >> 1] = nearby ^ (~fact & 1)
        return learnt_bound_literal(engine, ~fact, self.seen[entry + NEEDED])
