"""The sentences: each is held against brute force, and each kind has its words fixed by an example."""

import re
from itertools import combinations, product

import pytest

from hallset.explanation.conflict import Conflict
from hallset.explanation.reasons import confirmation
from hallset.explanation.reasons.confirmation import confirmed_reason
from hallset.explanation.reasons.reason import Reason
from hallset.explanation.shrinking import Verdict
from translator import intsets
from translator.model.global_records import AllDifferent

from ..sweeps import Sweep
from .puzzles import FAMILIES, Puzzle, can_hold, never, nothing


def reason_for(puzzle, parts=None):
    guards = [puzzle.guards[part] for part in (puzzle.guards if parts is None else parts)]
    return confirmed_reason(puzzle.model, guards, puzzle.names(), nothing)


def test_no_reason_is_given_for_parts_that_can_hold():
    sweep = Sweep("no reason", 400, only_just=60)
    for random in sweep:
        puzzle = random.choice(FAMILIES)(random)
        satisfied = puzzle.satisfied_sets()
        most = max(map(len, satisfied))
        parts = next(rest for rest in combinations(puzzle.guards, most) if can_hold(rest, satisfied))
        assert reason_for(puzzle, parts) is None
        sweep.met["only_just"] += most < len(puzzle.guards)


def test_what_a_sentence_takes_for_granted_is_true():
    sweep = Sweep("reason", 240, hall_set=8, clique=8, overlap=2, overload=30, sum=30, none=4)
    for random in sweep:
        puzzle = random.choice(FAMILIES)(random)
        oracle = puzzle.oracle()
        if (core := oracle.decide(list(puzzle.guards), never)) is Verdict.NEEDS_MORE:
            continue
        conflict = Conflict(core, oracle)
        conflict.minimise(never)
        reason = reason_for(puzzle, conflict.parts)
        sweep.met[reason.kind if reason else "none"] += 1
        if reason is None:
            continue
        conditions = {record.condition for record in reason.counted}
        clauses = [
            c for c in puzzle.model.constraints if c in reason.counted or conditions & {*getattr(c, "positive", ())}
        ]
        switched = {guard for clause in clauses for guard in getattr(clause, "negative", ())}
        counted = [part for part in conflict.parts if puzzle.guards[part] in switched]
        others = [part for part in conflict.parts if part not in counted]
        claimed = [reason.domains.get(variable, [-99, 99]) for variable in puzzle.x]
        for x in product(*puzzle.domains):
            is_inside = all(map(intsets.contains, claimed, x))
            assert is_inside or not all(puzzle.meanings[part](x) for part in others), reason.sentence
            if counted and reason.domains.keys() - {*range(99)} <= {*puzzle.x}:
                assert not (is_inside and all(puzzle.meanings[part](x) for part in counted)), reason.sentence
        if reason.kind in ("hall_set", "clique", "overlap"):
            named = [claimed[int(place)] for place in re.findall(r"x\[(\d)\]", reason.sentence)]
            values = {value for runs in named for value in intsets.to_values(runs)}
            assert f"These {len(named)} variables" in reason.sentence and f"only {len(values)} val" in reason.sentence


def test_a_reason_with_a_false_premise_is_not_given(monkeypatch):
    puzzle = Puzzle([range(1, 4)] * 3)
    puzzle.differ([0, 1, 2])
    puzzle.within(0, [1, 2])
    group = [record for record in puzzle.model.constraints if isinstance(record, AllDifferent)]
    true, false = (Reason("hall_set", "", group, {puzzle.x[place]: [1, 2]}) for place in (0, 1))
    monkeypatch.setattr(confirmation, "_proposals", lambda *_: iter([false, true]))
    assert reason_for(puzzle) is true
    assert reason_for(puzzle, list(puzzle.guards)[1:]) is None  # the group is not in force


def pairs(method, count, *more):
    return [(method, *pair, *more) if more else (method, pair) for pair in combinations(range(count), 2)]


EXAMPLES = {
    "one group": (
        [range(1, 5)] * 4,
        [("differ", range(4)), *[("within", place, [1, 4]) for place in range(3)]],
        "These 3 variables (x[0], x[1] and x[2]) must all differ, and only 2 values are open to them: 1 and 4.",
    ),
    "clique": (
        [range(1, 4)] * 4,
        pairs("differ", 4),
        "These 4 variables (x[0], x[1], x[2] and x[3]) must all differ, as some constraint keeps each two apart, "
        "and only 3 values are open to them: 1 to 3.",
    ),
    "two groups": (
        [[1], [1, 2, 3], [1, 2, 3], [2, 3]],
        [("differ", [0, 1, 2]), ("differ", [1, 2, 3])],
        "These 4 variables (x[0], x[1], x[2] and x[3]) must all differ, as each two are in one group or have no value "
        "in common, and only 3 values are open to them: 1 to 3.",
    ),
    "odd cycle": (
        [[1, 2]] * 5,
        [("differ", [place, (place + 1) % 5]) for place in range(5)],
        "These 5 variables (x[0], x[1], x[2], x[3] and x[4]) lie in overlapping groups that must each differ, and only "
        "2 values are open to them: 1 and 2. Even with 1 and 2 shared among as many as the groups allow, there is room "
        "for only 4.",
    ),
    "energy": (
        [range(1, 4)] * 5,
        [("resource", range(5), [2] * 5, [1] * 5, 2)],
        "These 5 tasks (x[0], x[1], x[2], x[3] and x[4]) must do 10 units of work between times 1 and 5, "
        "and a capacity of 2 gives only 8.",
    ),
    "peak": (
        [range(1, 4)] * 3,
        [("resource", range(3), [3] * 3, [1] * 3, 2)],
        "These 3 tasks (x[0], x[1] and x[2]) must all be running at time 3, and then need 3 of a capacity of 2.",
    ),
    "large tasks before a third": (
        [range(1, 7)] * 3,
        [("resource", [0, 1], [3, 3], [2, 2], 3), ("sum", [1, -1], [0, 2], -3), ("sum", [1, -1], [1, 2], -3)],
        "These 2 tasks (x[0] and x[1]) are too large to run together on a capacity of 3, and must run for 6 units "
        "between times 1 and 6, where there is room for only 5.",
    ),
    "disjunctions": (
        [range(1, 5)] * 3,
        pairs("apart", 3, 2, 2),
        "These 3 tasks (x[0], x[1] and x[2]) may not overlap, and must run for 6 units between times 1 and 6, "
        "where there is room for only 5.",
    ),
    "bins": (
        [[1, 2], [1, 2], [1, 2], [3]],
        [("bins", [4, 4, 3, 1], [5, 5, 9])],
        "There is room for only 10 in bins 1 and 2, and 3 items (x[0], x[1] and x[2]) of total weight 11 "
        "must go there.",
    ),
    "one sum": (
        [range(1, 5)] * 2,
        [("sum", [-2, -1], [0, 1], -11), ("within", 0, [1, 2, 3])],
        "The bounds cannot meet: 2 * x[0] + x[1] must be at least 11, but can be at most 10.",
    ),
    "rows and columns": (
        [range(0, 6)] * 4,
        [
            ("sum", [1, 1], places, total, True)
            for places, total in [([0, 1], 5), ([2, 3], 5), ([0, 2], 5), ([1, 3], 4)]
        ],
        "The bounds cannot meet: 2 sums together must be at least 10, but by 2 other sums can be at most 9.",
    ),
    "two shifts": (
        [range(1, 4)] * 3,
        [("at_least", 2, 1, range(3)), ("at_least", 2, 2, range(3))],
        "The bounds cannot meet: 2 sums together must be at least 4, but their variables can make at most 3.",
    ),
    "a cycle is no count": ([range(1, 7)] * 2, [("sum", [1, -1], [0, 1], -1), ("sum", [-1, 1], [0, 1], 0)], None),
    "nor is parity": ([range(1, 5)] * 2, [("sum", [2, -2], [0, 1], 1, True)], None),
}


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_words(name):
    domains, parts, sentence = EXAMPLES[name]
    puzzle = Puzzle(domains)
    for method, *arguments in parts:
        getattr(puzzle, method)(*arguments)
    reason = reason_for(puzzle)
    assert not can_hold(puzzle.guards, puzzle.satisfied_sets())
    assert (reason and reason.sentence) == sentence
