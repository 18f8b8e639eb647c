"""A job's settings as flags, in the forms that mean the same to every MiniZinc and to `fzn-hallset`."""

from collections.abc import Container

from hallset.toolchain.configuration import STANDARD_FLAGS
from hallset.toolchain.job import Job

_SEEDS = 2**31 - 1  # MiniZinc versions and solvers differ on a negative or longer one


def search_flags(job: Job, supported: Container[str] = STANDARD_FLAGS) -> list[str]:
    """A built-in solver refuses to run with a flag that it does not list."""
    limit = job.solution_limit
    flags = ["-i"] if job.intermediate else []
    if limit and "-n" in supported:  # with -a, MiniZinc would drop the limit
        flags = ["-n", str(limit), *(["-i"] if "-i" in supported or "-a" in supported else [])]
    elif job.all_solutions or limit is not None:
        flags.append("-a")
    if job.free_search and "-f" in supported:
        flags.append("-f")
    if job.processes is not None and "-p" in supported:
        flags += ["-p", str(job.processes)]
    return [*flags, *job.solver_flags]


def seed_flags(job: Job) -> list[str]:
    return [] if job.seed is None else ["-r", str(job.seed % _SEEDS)]


def prints_each(job: Job) -> bool:
    """Whether more than the last solution may be wanted."""
    asked = job.all_solutions or job.intermediate or job.solution_limit is not None
    return asked or "--all-satisfaction" in job.minizinc_flags
