"""Clauses, given and learnt, propagated with two watched literals."""

from typing import Final, final

from librt.vecs import append, extend, vec
from mypy_extensions import i32, i64, u8

from propagator.literals import FALSE, NEVER, TRUE
from propagator.queue import PropagationQueue
from propagator.reasons import BY_CLAUSE, TAG_BITS, by_literal
from propagator.store import Store

# A clause is an offset into the arena, where these fields lie.
SIZE: Final = 0
GLUE: Final = 1  # the number of decision levels in it when it was learnt
USED: Final = 2  # when it last took part in a conflict
RESUME: Final = 3  # where the last hunt for a literal to watch ended
LITERALS: Final = 4

# A watch is a pair: a literal whose truth makes the visit needless, and a clause, BINARY, or a subscription below that.
BINARY: Final = -1


@final
class Clauses:
    def __init__(self) -> None:
        self.arena = vec[i32]([0] * 1024)
        self.arena_top: i64 = 0
        # For each literal, what to visit when it becomes true. Entry 0 holds the end of the part in use.
        self.watches = vec[vec[i32]]()
        self.no_watches = vec[i32]()
        self.has_watches = vec[u8]()  # quicker to ask than the length of a list

    def watch(self, literal: i64, blocker: i64, target: i64) -> None:
        while len(self.watches) <= literal:
            self.watches = append(self.watches, self.no_watches)
            self.has_watches = append(self.has_watches, 0)
        watches = self.watches[literal]
        end: i64 = i64(watches[0]) if len(watches) else i64(1)
        if end >= len(watches):
            watches = self._more_room(literal)
        watches[end] = i32(blocker)
        watches[end + 1] = i32(target)
        watches[0] = i32(end + 2)

    def _more_room(self, literal: i64) -> vec[i32]:
        old = self.watches[literal]
        length: i64 = len(old)
        new = vec[i32]([0] * (2 * length - 1 if length else i64(5)))
        for position in range(length):
            new[position] = old[position]
        self.watches[literal] = new
        self.has_watches[literal] = 1
        return new

    def subscribe(self, literal: i64, subscription: i64) -> None:
        self.watch(literal, NEVER, BINARY - 1 - subscription)

    def add_binary(self, first: i64, second: i64) -> None:
        self.watch(first ^ 1, second, BINARY)
        self.watch(second ^ 1, first, BINARY)

    def add(self, literals: vec[i64], count: i64, glue: i64) -> i64:
        """Stores the first `count` literals, two or more, and watches the first two."""
        clause = self.arena_top
        self.arena_top += LITERALS + count
        while self.arena_top > len(self.arena):
            self.arena = extend(self.arena, vec[i32]([0] * (len(self.arena) // 2)))
        arena = self.arena
        arena[clause + SIZE] = i32(count)
        arena[clause + GLUE] = i32(glue)
        arena[clause + USED] = 0
        arena[clause + RESUME] = 2
        for position in range(count):
            arena[clause + LITERALS + position] = i32(literals[position])
        self.watch(literals[0] ^ 1, literals[1], clause)
        self.watch(literals[1] ^ 1, literals[0], clause)
        return clause

    def is_watched(self, literal: i64) -> bool:
        return literal < len(self.has_watches) and self.has_watches[literal] != 0

    def visit(self, store: Store, queue: PropagationQueue, literal: i64) -> bool:
        """Propagates a watched literal that has become true."""
        watches = self.watches[literal]
        truth = store.truth
        arena = self.arena
        falsified = literal ^ 1
        end = i64(watches[0])
        store.work += end >> 2
        position: i64 = 1
        while position < end:
            blocker = i64(watches[position])
            position += 2
            if truth[blocker] == TRUE:
                continue
            clause = i64(watches[position - 1])
            if clause < 0:
                if clause == BINARY:
                    if not store.assign(blocker, by_literal(literal)):
                        return False
                elif not queue.wake(store, BINARY - 1 - clause):
                    return False
                continue
            body = clause + LITERALS
            other = i64(arena[body]) ^ i64(arena[body + 1]) ^ falsified
            if truth[other] == TRUE:
                watches[position - 2] = i32(other)
                continue
            # Hunt from where the last hunt ended, so that a long clause is read once on the way down a branch.
            resume = body + i64(arena[clause + RESUME])
            stop = body + i64(arena[clause + SIZE])
            found = resume
            while found < stop and truth[i64(arena[found])] == FALSE:
                found += 1
            if found == stop:
                found = body + 2
                while found < resume and truth[i64(arena[found])] == FALSE:
                    found += 1
                if found == resume:
                    arena[body] = i32(other)
                    arena[body + 1] = i32(falsified)
                    if not store.assign(other, clause << TAG_BITS | BY_CLAUSE):
                        return False
                    continue
            replacement = i64(arena[found])
            arena[clause + RESUME] = i32(found - body)
            if truth[replacement] == TRUE:
                watches[position - 2] = i32(replacement)
                continue
            arena[body] = i32(other)
            arena[body + 1] = i32(replacement)
            arena[found] = i32(falsified)
            self.watch(replacement ^ 1, other, clause)
            position -= 2
            end -= 2
            watches[position] = watches[end]
            watches[position + 1] = watches[end + 1]
            watches[0] = i32(end)
        return True
