"""Progress and results in the terminal."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

from hallset.comparison.findings import Findings, Run, by_instance
from hallset.comparison.reporting.ranking import headline, standings_table
from hallset.comparison.reporting.tables import Table, accusation, notes, run_table, summary_table, verdict
from hallset.comparison.standings import Standings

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


def print_comparison(findings: Findings) -> None:
    standings = Standings(findings)
    if findings.is_optimisation and findings.runs:
        print(f"{_plain(headline(findings, standings))}\n{table_text(standings_table(findings, standings))}\n")
    if len(findings.runs) > MAX_LISTED_RUNS:
        print(f"{len(findings.runs)} runs are too many to list; --html, --csv and --json have them all.\n")
    else:
        for instance, runs in by_instance(findings.runs).items():
            print(f"{_plain(instance)}\n{table_text(run_table(findings, standings, runs))}\n")
    print(f"In all\n{table_text(summary_table(findings))}\n")
    print_findings(findings)


def print_findings(findings: Findings) -> None:
    console = Console(markup=False, highlight=False, emoji=False, soft_wrap=True)
    for note in notes(findings):
        console.print(_plain(note), style="dim")
    for item in findings.disagreements:
        problem, solution = accusation(item)
        console.print(f"DISAGREEMENT on {_plain(problem)}", style="bold red")
        console.print("\n".join(f"    {line}" for line in _plain(solution).splitlines()))
        if item.cause:
            console.print(f"  {_plain(item.cause)}")
    console.print(verdict(findings), style="green" if findings.agreed else "bold red")
