"""The plots of a comparison. Each is empty text where it would show nothing."""

import bisect
import itertools
import statistics
from collections.abc import Callable

from hallset.comparison.findings import MISSING, Findings, Run, by_contender, grouped
from hallset.comparison.reporting.plots import Point, Series, line_plot
from hallset.comparison.reporting.tables import shown_name
from hallset.comparison.standings import Standings, gap

_SHORTEST_SECONDS = 0.001
_MOMENTS = 120  # at which the mean gap is taken


def _seconds(run: Run) -> float:
    return max(run.solve_seconds or 0, _SHORTEST_SECONDS)


def _series(runs: list[Run], lines: Callable[[list[Run]], list[list[Point]]]) -> list[Series]:
    """One for every contender, so that each keeps its colour from plot to plot."""
    return [
        Series(shown_name(own), lines(own), dashed=any(run.webassembly for run in own))
        for own in by_contender(runs).values()
    ]


def cactus_plot(findings: Findings) -> str:
    def lines(runs: list[Run]) -> list[list[Point]]:
        times = sorted(_seconds(run) for run in runs if run.finished)
        return [[(count, time, True) for count, time in enumerate(times, 1)]]

    if len({(run.instance, run.seed) for run in findings.runs}) < 2:
        return ""
    return line_plot("Runs finished within each time", "runs finished", "solve time (s)", _series(findings.runs, lines))


def scaling_plot(findings: Findings) -> str:
    """Size is the swept parameter, or else the instance's median FlatZinc, so that all contenders share it."""
    parameter = findings.settings["size_parameter"]
    measured: dict[str, list[float]] = {}
    for run in findings.runs:
        if (size := run.size if parameter else run.flatzinc_bytes and run.flatzinc_bytes / 1000) is not None:
            measured.setdefault(run.instance, []).append(size)
    sizes = {instance: statistics.median(values) for instance, values in measured.items()}

    def lines(runs: list[Run]) -> list[list[Point]]:
        timed = [run for run in runs if run.solve_seconds is not None and run.instance in sizes]
        return [
            [
                (size, statistics.median(map(_seconds, alike)), 2 * sum(run.finished for run in alike) > len(alike))
                for size, alike in sorted(grouped(timed, lambda run: sizes[run.instance]).items())
            ]
        ]

    if len(set(sizes.values())) < 2 or not any(run.finished for run in findings.runs):
        return ""
    wide = max(sizes.values()) > 30 * min(sizes.values()) > 0
    series = _series(findings.runs, lines)
    return line_plot("Scaling", parameter or "median FlatZinc (kB)", "median solve time (s)", series, log_x=wide)


def _steps(run: Run, standings: Standings) -> list[tuple[float, float]]:
    """A run saved without its progress is known to have had its objective by its end."""
    if run.objective is None or not standings.has_answered(run):
        return []
    return [(max(at, _SHORTEST_SECONDS), value) for at, value in run.progress] or [(_seconds(run), run.objective)]


def objective_plot(findings: Findings, standings: Standings, runs: list[Run]) -> str:
    """For the runs of one instance: a line for each, from its first solution to its end."""

    def line(run: Run) -> list[Point]:
        points = [(at, value, True) for at, value in _steps(run, standings)]
        return points and [*points, (max(_seconds(run), points[-1][0]), points[-1][1], run.finished)]

    if not (drawn := [points for run in runs if (points := line(run))]):
        return ""
    best = standings.bests[runs[0].instance].objective
    # First solutions can be so poor that, to scale, they would flatten the race's end.
    distances = sorted(abs(value - best) for points in drawn for _, value, _ in points[:-1])
    reach = 4 * max(distances[len(distances) // 2], *(abs(points[-1][1] - best) for points in drawn))
    return line_plot(
        "Objective against time",
        "solve time (s)",
        f"objective ({'lower' if findings.sign > 0 else 'higher'} is better)",
        _series(runs, lambda own: [line(run) for run in own]),
        log_x=True,
        log_y=False,
        steps=True,
        y_range=(best, best + findings.sign * reach) if 0 < 2 * reach < distances[-1] else None,
        hollow="not proved optimal",
    )


def gap_plot(findings: Findings, standings: Standings) -> str:
    """Over all instances on which anyone found a solution. Until a run has one, its gap is 100%."""
    counted = [run for run in findings.runs if run.instance in standings.bests]
    if len({(run.instance, run.seed) for run in counted}) < 2:
        return ""
    times = [at for run in counted for at, _ in _steps(run, standings)]
    first, last = min(times), max(*times, *map(_seconds, counted))
    moments = [*(first * (last / first) ** (k / _MOMENTS) for k in range(_MOMENTS)), last]

    def lines(runs: list[Run]) -> list[list[Point]]:
        runs = [run for run in runs if run.instance in standings.bests and run.status != MISSING]
        changes = [0.0] * len(moments)
        for run in runs:
            previous = 1.0
            for at, value in _steps(run, standings):
                current = gap(value, standings.bests[run.instance].objective)
                changes[min(bisect.bisect_left(moments, at), _MOMENTS)] += (current - previous) / len(runs)
                previous = current
        gaps = (round(100 * (1 + change), 6) for change in itertools.accumulate(changes))
        return [[(first, 100, True), *((at, y, True) for at, y in zip(moments, gaps, strict=True))]] if runs else []

    series = _series(findings.runs, lines)
    title = "Mean gap to the best against time"
    return line_plot(title, "solve time (s)", "mean gap (%)", series, log_x=True, log_y=False, steps=True)
