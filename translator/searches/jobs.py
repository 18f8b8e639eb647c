"""What each worker of `-p N` is for. The first N jobs are taken, and from the ninth on they come round again."""

from typing import Final

from propagator.parameters import EAGER_WAIT, SLACK_WAIT, SOLE_WAIT
from translator.options import Options

BOUNDS: Final = ["relaxation", "patterns", "probing", "cores"]
LOCAL: Final = ["annealing", "displacement", "scheduling", "neighbourhoods", "violations"]

# Factors on the wait ratios of the local searches and of the bound searches, and the members that it leaves to others.
Job = tuple[float, float, list[str]]
ALONE: Final[Job] = (1.0, 1.0, [])
JOBS: Final[list[Job]] = [
    (SLACK_WAIT, SLACK_WAIT, ["relaxation", "probing"]),  # mostly tree search
    (1.0, EAGER_WAIT, []),  # every bound
    (SOLE_WAIT, 1.0, BOUNDS),  # every local search
    (1.0, SOLE_WAIT, [*LOCAL, "probing", "cores"]),  # branch and cut
    (1.0, 1.0, [*LOCAL, *BOUNDS]),  # tree search alone
    (1.0, SOLE_WAIT, [*LOCAL, "relaxation", "probing"]),  # cores
    (SOLE_WAIT, 1.0, [*BOUNDS, "scheduling", "violations"]),  # neighbourhoods, or annealing
    (1.0, SOLE_WAIT, [*LOCAL, "relaxation", "cores"]),  # probing
]


def job_of(options: Options) -> Job:
    return JOBS[options.worker % len(JOBS)] if options.is_in_portfolio else ALONE
