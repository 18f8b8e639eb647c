"""`hallset.solve`."""

from collections.abc import Callable
from dataclasses import replace

from hallset.api.background import interruptibly
from hallset.api.inputs import AnyData, FileName, open_inputs, whole_number
from hallset.api.result import Result, Values
from hallset.errors import HallsetError
from hallset.toolchain.outcome import Solution, Status
from hallset.toolchain.runner import run

_WORKERS = range(1, 257)


def solve(
    model: FileName | None = None,
    data: AnyData = None,
    *,
    text: str | None = None,
    seconds: float | None = None,
    all_solutions: bool = False,
    free_search: bool = False,
    workers: int | None = None,
    seed: int | None = None,
    on_solution: Callable[[Result], object] | None = None,
) -> Result:
    """Solves a MiniZinc model, given as a path or as `text`. `data` is a path, a dict, or a list of those.

    `on_solution` gets a result for each solution or improvement, in the caller's thread. Ctrl-C returns the best so
    far. Bad input raises HallsetError.
    """
    if on_solution is not None and not callable(on_solution):
        raise HallsetError(f"on_solution must be a function, not {on_solution!r}")
    with open_inputs(model, data, text, seconds, seed) as inputs:
        values = Values(inputs.enums)
        job = replace(
            inputs.job,
            all_solutions=bool(all_solutions),
            intermediate=on_solution is not None,
            free_search=bool(free_search),
            processes=whole_number("workers", workers, _WORKERS),
        )

        def report(found: Solution) -> None:
            assert on_solution is not None
            solution = values.solution(found.values)
            on_solution(Result(status=Status.SATISFIED.value, objective=found.objective, solutions=[solution]))

        outcome = interruptibly(lambda cancel, tell: run(job, tell, cancel=cancel), report if on_solution else None)
    kept = outcome.solutions if all_solutions else outcome.solutions[-1:]
    objective = kept[-1].objective if kept else None
    return Result(
        status=outcome.status.value,
        objective=objective,
        bound=objective if outcome.status is Status.OPTIMAL else outcome.statistics.get("objectiveBound"),
        solutions=[values.solution(solution.values) for solution in kept],
        statistics=outcome.statistics,
        warnings=[inputs.as_given(warning) for warning in outcome.warnings],
        interrupted=outcome.interrupted,
    )
