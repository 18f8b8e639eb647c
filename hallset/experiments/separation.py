"""Theorem 9: I_n takes exponential search with two all-different constraints, and none with the overlap."""

from collections.abc import Callable

from hallset.comparison.findings import by_contender
from hallset.comparison.reporting.plots import Series, line_plot
from hallset.comparison.reporting.tables import Table, format_seconds
from hallset.comparison.results import Comparison, joined
from hallset.resources import model_path

NAMES = {
    "hallset:native": "Hallset, native",
    "gecode:paper": "Gecode, (3)-(12)",
    "gecode:alldiff:bounds": "Gecode, all-different (BC)",
    "gecode:alldiff:domain": "Gecode, all-different (DC)",
    "chuffed:alldiff:free": "Chuffed -f, all-different",
}
SIZES = (1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 30, 100, 300, 1000, 3000)


def run_separation(compare: Callable[..., Comparison], largest: int) -> Comparison:
    """Each contender goes up the sizes until it fails to finish, or its encoding outgrows the library's budget."""
    alive = list(NAMES)
    steps: list[Comparison] = []
    for n in (size for size in SIZES if size <= largest):
        step = compare(model_path("separation.mzn"), sweep={"n": [n]}, solvers=alive)
        step.runs = [run for run in step.runs if "falls back to all_different" not in run.note]
        steps.append(step)
        alive = [run.contender for run in step.runs if run.finished]
        if step.pending or not alive:
            break
    return joined(steps)


def separation_plot(comparison: Comparison) -> str:
    """Failures, not seconds, so that it holds on any machine. Refuting an instance at the root is one failure."""
    series = [
        Series(NAMES[name], [[(run.size or 1, max(run.failures or 0, 1), run.finished) for run in counted]])
        for name, runs in by_contender(comparison.runs).items()
        if (counted := [run for run in runs if run.finished or run.failures])
    ]
    return line_plot(
        "Search needed to refute Iₙ (Theorem 9)", "n (Iₙ has 4n variables)", "failures", series, log_x=True
    )


def separation_table(comparison: Comparison) -> Table:
    rows = []
    for name, runs in by_contender(comparison.runs).items():
        last = next((run for run in reversed(runs) if run.finished), None)
        if last is None:
            rows.append([NAMES[name], runs[0].status, "", "", ""])
        else:
            figures = [
                f"{last.failures or 0:,}",
                format_seconds(last.flatten_seconds),
                format_seconds(last.solve_seconds),
            ]
            rows.append([NAMES[name] + "*" * last.webassembly, str(last.size), *figures])
    return Table(["solver", "largest n", "failures", "flatten s", "solve s"], rows, 1)
