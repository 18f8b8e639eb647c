"""`--pareto`: the goals that the user names reach the solver in a file that is added to the model."""

import argparse
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from hallset.errors import HallsetError
from hallset.toolchain.installation import names_hallset
from hallset.toolchain.job import Job

_GOAL = re.compile(r"\s*(?:(min|max)\s*:\s*)?([^\W\d]\w*(?:\[ *-?\w+ *(?:, *-?\w+ *)*\])?)\s*")
_COMMA = re.compile(r",(?![^\[\]]*\])")  # outside brackets


def costs(text: str) -> list[str]:
    """As MiniZinc expressions, each to be minimised."""
    found = []
    for goal in _COMMA.split(text):
        if not (match := _GOAL.fullmatch(goal)):
            raise argparse.ArgumentTypeError(f"expected variables such as cost,max:gain,load[2], and found {goal!r}")
        found.append(f"0 {'-' if match[1] == 'max' else '+'} {match[2]}")
    return found


@contextmanager
def with_costs(job: Job, costs: list[str]) -> Iterator[Job]:
    if not costs:
        yield job
        return
    if not names_hallset(job.solver):
        raise HallsetError(f"--pareto is a flag of Hallset's, not of {job.solver}")
    if job.model.suffix.lower() != ".mzn":
        raise HallsetError(f"{job.model}: --pareto needs the .mzn model")
    with tempfile.TemporaryDirectory(prefix="hallset-") as scratch:
        addition = Path(scratch).resolve() / "pareto.mzn"
        declaration = "predicate hallset_pareto(array[int] of var int: costs);"
        addition.write_text(f"{declaration}\nconstraint hallset_pareto([{', '.join(costs)}]);\n", encoding="utf-8")
        try:
            yield replace(job, data=(*job.data, addition), all_solutions=True)
        except HallsetError as error:
            raise HallsetError(re.sub(r"^\S*pareto\.mzn:2[-.:\d]*", "--pareto:", str(error))) from None
