"""A comparison as one HTML page that needs no other file."""

import itertools
import statistics
from collections.abc import Iterable
from html import escape
from pathlib import Path

from hallset.comparison.plots import Series, line_plot
from hallset.comparison.results import Comparison, Run
from hallset.comparison.tables import (
    Table,
    accusation,
    by_contender,
    notes,
    run_table,
    shown_name,
    summary_table,
    verdict,
)

_SHORTEST_SECONDS = 0.001
_OPEN_INSTANCES = 12  # with more, each instance's table starts folded


def _seconds(run: Run) -> float:
    return max(run.solve_seconds or 0, _SHORTEST_SECONDS)


def _series(runs: list[Run], points: list[tuple[float, float, bool]]) -> Series:
    return Series(shown_name(runs), points, dashed=any(run.webassembly for run in runs))


def cactus_plot(comparison: Comparison) -> str:
    series = []
    for runs in by_contender(comparison.runs).values():
        times = sorted(_seconds(run) for run in runs if run.finished)
        series.append(_series(runs, [(count, time, True) for count, time in enumerate(times, 1)]))
    return line_plot("Runs finished within each time", "runs finished", "solve time (s)", series)


def scaling_plot(comparison: Comparison) -> str:
    """Size is the swept parameter, or else the instance's median FlatZinc, so that all contenders share it."""
    parameter = comparison.settings["size_parameter"]
    measured: dict[str, list[float]] = {}
    for run in comparison.runs:
        if (size := run.size if parameter else run.flatzinc_bytes and run.flatzinc_bytes / 1000) is not None:
            measured.setdefault(run.instance, []).append(size)
    sizes = {instance: statistics.median(values) for instance, values in measured.items()}
    series = []
    for runs in by_contender(comparison.runs).values():
        timed = [run for run in runs if run.solve_seconds is not None and run.instance in sizes]
        timed.sort(key=lambda run: sizes[run.instance])
        points = []
        for size, group in itertools.groupby(timed, lambda run: sizes[run.instance]):
            alike = list(group)
            mostly_finished = 2 * sum(run.finished for run in alike) > len(alike)
            points.append((size, statistics.median(map(_seconds, alike)), mostly_finished))
        series.append(_series(runs, points))
    wide = bool(sizes) and max(sizes.values()) > 30 * min(sizes.values()) > 0
    return line_plot("Scaling", parameter or "median FlatZinc (kB)", "median solve time (s)", series, log_x=wide)


def _table(table: Table) -> str:
    def row(cells: list[str], tag: str) -> str:
        kinds = [""] * table.text_columns + [' class="figure"'] * len(cells)
        wrong = ' class="wrong"' if cells[1].endswith("(WRONG)") else ""
        inner = "".join(f"<{tag}{kind}>{escape(cell)}</{tag}>" for cell, kind in zip(cells, kinds, strict=False))
        return f"<tr{wrong}>{inner}</tr>"

    body = "\n".join(row(cells, "td") for cells in table.rows)
    return f'<div class="wide"><table><thead>{row(table.headings, "th")}</thead><tbody>{body}</tbody></table></div>'


def _joined(texts: Iterable[str]) -> str:
    return "; ".join(dict.fromkeys(text for text in texts if text))


def _conditions(comparison: Comparison) -> str:
    settings, runs = comparison.settings, comparison.runs
    parts = [
        f"Goal: {'all solutions' if settings['all_solutions'] else settings['goal']}",
        f"{'Free' if settings['free_search'] else 'The model’s own'} search, {settings['seconds']:g} s a run",
        f"Data: {_joined(settings['defines'])}" if settings["defines"] else "",
        f"MiniZinc {_joined(run.minizinc_version for run in runs)}",
        _joined(run.machine for run in runs),
        f"{settings['jobs']} at a time" if settings["jobs"] else "On a cluster",
    ]
    return "".join(f"{part}. " for part in parts if part)


def render_page(comparison: Comparison) -> str:
    title = escape(f"Comparison on {comparison.model}")
    parts = [
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{title}</title><style>{Path(__file__).with_suffix('.css').read_text()}</style></head><body>",
        f'<h1>{title}</h1><p class="aside">{escape(_conditions(comparison))}</p>',
        f'<p class="verdict {"agreed" if comparison.agreed else "wrong"}">{escape(verdict(comparison))}</p>',
    ]
    for problem, solution in map(accusation, comparison.disagreements):
        parts.append(f'<div class="disagreement"><p>{escape(problem)}</p><pre>{escape(solution)}</pre></div>')
    parts += [
        f"<h2>In all</h2>{_table(summary_table(comparison))}",
        '<p class="aside">Solve time is the wall clock after flattening. The ratio is its geometric mean over the '
        "first solver’s, on the runs that both finished.</p>",
        *(f'<p class="aside">{escape(note)}</p>' for note in notes(comparison)),
        f"<h2>Plots</h2>{cactus_plot(comparison)}{scaling_plot(comparison)}<h2>Runs</h2>",
    ]
    groups = [list(runs) for _, runs in itertools.groupby(comparison.runs, lambda run: run.instance)]
    disputed = {item.instance for item in comparison.disagreements}
    for runs in groups:
        state = " open" if len(groups) <= _OPEN_INSTANCES or runs[0].instance in disputed else ""
        table = _table(run_table(comparison, runs))
        parts.append(f"<details{state}><summary>{escape(runs[0].instance)}</summary>{table}</details>")
    return "\n".join([*parts, "</body></html>\n"])
