"""Progress and results in the terminal."""

import itertools
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

from hallset.comparison.results import Comparison, Run
from hallset.comparison.tables import Table, accusation, notes, run_table, summary_table, verdict

MAX_LISTED_RUNS = 200


def _plain(text: str) -> str:
    """A file name or a solver's message must not steer the terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff]", "?", text)


@contextmanager
def progress_bar() -> Iterator[Callable[[Run, int, int], None]]:
    """Gives the callback for `compare`. The bar is drawn on stderr, and only on a terminal."""
    console = Console(stderr=True)
    latest = TextColumn("{task.description}", markup=False)
    columns = (BarColumn(), MofNCompleteColumn(), TimeElapsedColumn(), latest)
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as progress:
        bar = progress.add_task("", total=None)

        def advance(run: Run, done: int, total: int) -> None:
            text = _plain(f"{run.instance} {run.contender}: {run.status}")
            progress.update(bar, completed=done, total=total, description=text)

        yield advance


def table_text(table: Table) -> str:
    """Never wrapped or cut to the terminal's width: a shortened figure would mislead."""
    rows = [[_plain(cell) for cell in row] for row in (table.headings, *table.rows)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    lines = (
        "  ".join((cell.ljust if k < table.text_columns else cell.rjust)(widths[k]) for k, cell in enumerate(row))
        for row in rows
    )
    return "\n".join(line.rstrip() for line in lines)


def print_comparison(comparison: Comparison) -> None:
    if len(comparison.runs) > MAX_LISTED_RUNS:
        print(f"{len(comparison.runs)} runs are too many to list; --html, --csv and --json have them all.\n")
    else:
        for instance, runs in itertools.groupby(comparison.runs, lambda run: run.instance):
            print(f"{_plain(instance)}\n{table_text(run_table(comparison, list(runs)))}\n")
    print(f"In all\n{table_text(summary_table(comparison))}\n")
    print_findings(comparison)


def print_findings(comparison: Comparison) -> None:
    console = Console(markup=False, highlight=False, emoji=False, soft_wrap=True)
    for note in notes(comparison):
        console.print(_plain(note), style="dim")
    for item in comparison.disagreements:
        problem, solution = accusation(item)
        console.print(f"DISAGREEMENT on {_plain(problem)}", style="bold red")
        console.print("\n".join(f"    {line}" for line in _plain(solution).splitlines()))
    console.print(verdict(comparison), style="green" if comparison.agreed else "bold red")
