"""Table 1: instances solved, and mean backtracks and seconds over those, in the paper's layout."""

import statistics
from collections.abc import Callable

from hallset.comparison.findings import Run
from hallset.comparison.reporting.tables import Table
from hallset.comparison.results import Comparison, joined
from hallset.resources import model_path

ROWS = tuple((n, n + o + 1, o) for n in (4, 5, 6) for o in (10, 11, 12))  # (n, d, o)
COLUMNS = {
    "BC": "gecode:alldiff:bounds",
    "DC": "gecode:alldiff:domain",
    "OBC": "gecode:paper",
    "native": "hallset:native:no-learning",
    "+ learning": "hallset:native",
    "+ free search": "hallset:native:free",
}


def run_table_one(compare: Callable[..., Comparison], relations: str, seeds: int, rows: int) -> Comparison:
    steps = []
    for n, d, o in ROWS[:rows]:
        sweep = {"n": [n], "d": [d], "o": [o], "seed": range(1, seeds + 1)}
        model = model_path("three_petals.mzn")
        steps.append(compare(model, sweep=sweep, defines=[f'relations="{relations}"'], solvers=COLUMNS.values()))
        if steps[-1].pending:
            break
    return joined(steps)


def _cell(runs: list[Run]) -> str:
    solved = [run for run in runs if run.finished]
    if not solved:
        return "0 / - / -"
    backtracks = statistics.mean(run.failures or 0 for run in solved)
    seconds = statistics.mean(run.solve_seconds or 0 for run in solved)
    return f"{len(solved)} / {backtracks:,.0f} / {seconds:.2f}" + "*" * any(run.webassembly for run in solved)


def table_one(comparison: Comparison) -> Table:
    def row(label: str, runs: list[Run]) -> list[str]:
        return [label, *(_cell([run for run in runs if run.contender == name]) for name in COLUMNS.values())]

    rows = [
        row(f"{n}, {d}, {o}", runs)
        for n, d, o in ROWS
        if (runs := [run for run in comparison.runs if run.instance.startswith(f"n={n} d={d} o={o} ")])
    ]
    total = row(f"all {len({run.instance for run in comparison.runs})}", comparison.runs)
    return Table(["n, d, o", *COLUMNS], [*rows, total], 1)
