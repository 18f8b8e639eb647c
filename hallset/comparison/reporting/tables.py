"""A comparison as tables of text, which the terminal and the page both show."""

import json
import statistics
from collections import Counter
from dataclasses import dataclass

from hallset.comparison.findings import ERROR, MISSING, Disagreement, Findings, Run, by_contender, key_of
from hallset.comparison.standings import Standings

WEBASSEMBLY_MARK = "*"
WEBASSEMBLY_NOTE = (
    f"{WEBASSEMBLY_MARK} ran through WebAssembly: slower than a native build, so its times count in no ratio or score."
)
_CLOCK_SECONDS = 0.001  # keeps a ratio finite


@dataclass(frozen=True)
class Table:
    headings: list[str]
    rows: list[list[str]]
    text_columns: int  # the rest hold figures


def shown_name(runs: list[Run]) -> str:
    return runs[0].contender + WEBASSEMBLY_MARK * any(run.webassembly for run in runs)


def format_seconds(seconds: float | None) -> str:
    return "" if seconds is None else f"{seconds:.2f}"


def _size(count: int | None) -> str:
    if count is None:
        return ""
    return f"{count / 1e6:.1f} MB" if count >= 1e6 else f"{count / 1e3:.1f} kB"


def format_gap(gap: float | None) -> str:
    """Only the best itself is shown as 0%."""
    if gap is None:
        return ""
    return f"{gap:.0%}" if gap in (0, 1) else "<0.01%" if gap < 0.0001 else f"{gap:.2%}"


def run_table(findings: Findings, standings: Standings, runs: list[Run]) -> Table:
    """The runs of one instance, with only the columns that this comparison fills."""
    if findings.is_optimisation:
        runs = standings.ranked(runs)
    placings = [standings.of(run) for run in runs]
    columns = {
        "solver": [shown_name([run]) for run in runs],
        "status": [run.status + " (WRONG)" * (key_of(run) in standings.wrong) for run in runs],
        "seed": ["" if run.seed is None else str(run.seed) for run in runs],
        "objective": ["" if run.objective is None else str(run.objective) for run in runs],
        "gap": [format_gap(placing.gap) for placing in placings],
        "found s": [format_seconds(run.best_seconds) for run in runs],
        "score": ["" if placing.score is None else f"{placing.score:.2f}" for placing in placings],
        "solutions": [str(run.solutions) if run.status not in (ERROR, MISSING) else "" for run in runs],
        "failures": ["" if run.failures is None else f"{run.failures:,}" for run in runs],
        "flatten s": [format_seconds(run.flatten_seconds) for run in runs],
        "solve s": [format_seconds(run.solve_seconds) for run in runs],
        "FlatZinc": [_size(run.flatzinc_bytes) for run in runs],
    }
    if all(run.seed is None for run in runs):
        del columns["seed"]
    if not findings.is_optimisation:
        del columns["objective"], columns["gap"], columns["found s"], columns["score"]
    if not findings.settings["all_solutions"]:
        del columns["solutions"]
    return Table(list(columns), [list(row) for row in zip(*columns.values(), strict=True)], 2)


def _native_times(runs: list[Run]) -> dict[tuple[str, int | None], float]:
    timed = [run for run in runs if run.finished and not run.webassembly]
    return {(run.instance, run.seed): max(run.solve_seconds or 0, _CLOCK_SECONDS) for run in timed}


def summary_table(findings: Findings) -> Table:
    """The ratio is the geometric mean of solve time over the first contender's, on the runs that both finished."""
    groups = by_contender(findings.runs)
    baseline = next((times for runs in groups.values() if (times := _native_times(runs))), {})
    rows = []
    for runs in groups.values():
        ratios = [time / baseline[key] for key, time in _native_times(runs).items() if key in baseline]
        ran = [run for run in runs if run.status not in (ERROR, MISSING)]
        rows.append(
            [
                shown_name(runs),
                ", ".join(dict.fromkeys(run.solver_version for run in runs if run.solver_version)),
                f"{sum(run.finished for run in runs)} of {len(runs)}",
                format_seconds(sum(run.flatten_seconds or 0 for run in ran)) if ran else "",
                format_seconds(sum(run.solve_seconds or 0 for run in ran)) if ran else "",
                f"{statistics.geometric_mean(ratios):.2f} on {len(ratios)}" if ratios else "",
            ]
        )
    return Table(["solver", "version", "finished", "flatten s", "solve s", "solve ratio"], rows, 2)


def notes(findings: Findings) -> list[str]:
    """Each error or warning once, with whom it concerns."""
    concerned: dict[str, list[str]] = {}
    for run in findings.runs:
        if run.note:
            concerned.setdefault(run.note, []).append(run.contender)
    lines = [f"{', '.join(dict.fromkeys(names))}: {note}" for note, names in concerned.items()]
    return [WEBASSEMBLY_NOTE, *lines] if any(run.webassembly for run in findings.runs) else lines


def verdict(findings: Findings) -> str:
    runs = findings.runs
    count = len(findings.disagreements)
    parts = [f"{count} disagreement{'s' * (count > 1)}." if count else "No disagreement."]
    parts.append(f"{sum(run.finished for run in runs)} of {len(runs)} runs finished")
    others = Counter(run.status for run in runs if not run.finished)
    parts[-1] += f" (others: {', '.join(f'{n} {status}' for status, n in others.items())})." if others else "."
    if found := sum(run.solutions for run in runs):
        parts.append(f"{sum(run.verified for run in runs)} of {found} solutions verified against the model.")
    if findings.pending:
        parts.append(f"Interrupted with {findings.pending} runs to go: run the same again to resume.")
    return " ".join(parts)


def accusation(item: Disagreement) -> tuple[str, str]:
    """What went wrong, and the offending solution."""
    seed = "" if item.seed is None else f" (seed {item.seed})"
    lines = [f"{name} = {json.dumps(value, ensure_ascii=False)}" for name, value in (item.solution or {}).items()]
    return f"{item.instance}: {item.contender}{seed} {item.problem}", "\n".join(lines)
