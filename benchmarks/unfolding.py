"""Whether each MiniZinc Challenge model keeps its answer when `hallset explain` unfolds it into guarded parts.

    python benchmarks/unfolding.py MZN_CHALLENGE RESULTS.csv [--seconds 2] [--only REGEX]

It takes the smallest instance of each problem, and flattens it as written and with guards. The answer is the same if
a solution found for either FlatZinc, with every guard on, is one of the other too, and if both judge alike when one of
its values is changed. The exit status is 1 if they differ.
Constraints that had to stay unguarded are listed: `hallset explain` says that they are taken as given.
"""

import argparse
import random
import re
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from challenge import cases
from racing import header, row

from hallset.errors import HallsetError
from hallset.explanation.engine import Engine
from hallset.explanation.flattening import CutOffError, Flattener
from hallset.explanation.slicing import committed
from hallset.timetable.limit import Limit
from hallset.toolchain.job import Job
from translator.model.records import EQUAL, Clause, compare
from translator.model.table import typed_model
from translator.model.variables import INTRODUCED_PREFIX, SATISFY, Variable

CHANGES = 6
FLATTEN_SECONDS = 300


class Side:
    """One of the two models. Its declared variables go by name and place."""

    def __init__(self, model, seconds):
        self.solver = Engine(model, 0, lambda: None).solver
        self.seconds = seconds
        self.declared = {
            (output.name, place): term
            for output in model.outputs
            if not output.name.startswith(INTRODUCED_PREFIX)
            for place, term in enumerate(output.values)
            if isinstance(term, int) or (isinstance(term, Variable) and not term.is_float)
        }

    def solve(self, fixed):
        """A solution with these values, False if there is none, or None if that is not known in time."""
        switch = self.solver.new_variable(None, is_bool=True)
        self.solver.add([compare(self.declared[key], EQUAL, fixed[key]).enforced_by(switch) for key in fixed])
        deadline = time.process_time() + self.seconds
        run = self.solver.solve([(switch, True)] if fixed else [], SATISFY, 0, lambda: time.process_time() > deadline)
        if not run.next_solution():
            return False if run.is_exhaustive() else None
        values = run.values()
        return {key: values[t.index] if isinstance(t, Variable) else int(t) for key, t in self.declared.items()}


def verdict(sides):
    common = sorted(sides[0].declared.keys() & sides[1].declared.keys())
    answers = [side.solve({}) for side in sides]
    if False in answers:
        return "DIFFERS" if any(answers) else "undecided" if None in answers else "same: no solution"
    chance = random.Random(0)
    for solution in filter(None, answers):
        fixed = {key: solution[key] for key in common}
        if False in (extended := [side.solve(fixed) for side in sides]):
            return "DIFFERS"
        if None in extended:
            return "undecided"
        for key in chance.sample(common, min(CHANGES, len(common))):
            changed = fixed | {key: fixed[key] + (chance.choice([-1, 1]) if fixed[key] else 1)}
            if len({bool(answer) for side in sides if (answer := side.solve(changed)) is not None}) > 1:
                return "DIFFERS"
    return "same" if any(answers) else "undecided"


def examine(files, seconds):
    """The verdict, and the other cells of its row."""
    job = Job(files[0], tuple(files[1:]), seed=0)
    with tempfile.TemporaryDirectory() as scratch:
        flattener = Flattener(job, Limit(time.monotonic() + FLATTEN_SECONDS), Path(scratch))
        started = time.monotonic()
        plain = typed_model(flattener.run(job)[0], lambda: None, consumes=True)
        middle = time.monotonic()
        guarded = flattener.flatten([], lambda _: None)
        times = f"{middle - started:.1f} s", f"{time.monotonic() - middle:.1f} s"
    switched = committed(guarded.model, [guard for guard in guarded.guards.values() if guard], [])
    if None in guarded.guards.values():
        switched.constraints.append(Clause([], [], False))
    given = ", ".join(str(statement.line) for statement in guarded.unguardable)
    return verdict([Side(plain, seconds), Side(switched, seconds)]), len(guarded.guards), *times, given


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("results", type=Path)
    parser.add_argument("--seconds", type=float, default=2, help="of CPU time for each solve")
    parser.add_argument("--only", default="", help="a regular expression over `year/problem`")
    arguments = parser.parse_args()
    tally = Counter()
    header("Problem", "Answer", "Parts", "Flattening", "With guards", "Lines taken as given")
    for entry, files in cases(arguments.folder, arguments.results, [1]):
        if re.search(arguments.only, name := f"{entry['year']}/{entry['problem']}"):
            try:
                cells = examine(files, arguments.seconds)
            except (HallsetError, CutOffError) as error:
                cells = "not flattened", str(error) or f"over {FLATTEN_SECONDS} s"
            tally[cells[0]] += 1
            row(name, *cells)
    print(dict(tally))
    sys.exit(1 if tally["DIFFERS"] else 0)


if __name__ == "__main__":
    main()
