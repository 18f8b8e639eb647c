"""A comparison as one HTML page that needs no other file."""

from collections.abc import Iterable
from html import escape
from pathlib import Path

from hallset.comparison.findings import Findings, Run, by_instance
from hallset.comparison.reporting.charts import cactus_plot, gap_plot, objective_plot, scaling_plot
from hallset.comparison.reporting.ranking import best_line, headline, standings_table
from hallset.comparison.reporting.tables import Table, accusation, notes, run_table, summary_table, verdict
from hallset.comparison.standings import Standings

_OPEN_INSTANCES = 12  # with more, each instance's table starts folded
_SCORE_NOTE = (
    "Scored as in the MiniZinc Challenge. On each instance and seed, a solver gets a point for each rival that it "
    "beats: by a proof, or else by a better objective. Two proofs share the point by their times, and equal objectives "
    "without proof share it evenly. The gap is the distance from the best objective, over the larger of the two in "
    "size; with no solution it is 100%."
)
_TIME_NOTE = (
    "Solve time is the wall clock after flattening. The ratio is its geometric mean over the first solver’s, on the "
    "runs that both finished."
)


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


def _conditions(findings: Findings) -> str:
    settings, runs = findings.settings, findings.runs
    parts = [
        f"Goal: {'all solutions' if settings['all_solutions'] else settings['goal']}",
        f"{'Free' if settings['free_search'] else 'The model’s own'} search, {settings['seconds']:g} s a run",
        f"Data: {_joined(settings['defines'])}" if settings["defines"] else "",
        f"MiniZinc {_joined(run.minizinc_version for run in runs)}",
        _joined(run.machine for run in runs),
        f"{settings['jobs']} at a time" if settings["jobs"] else "On a cluster",
    ]
    return "".join(f"{part}. " for part in parts if part)


def _aside(text: str) -> str:
    return f'<p class="aside">{escape(text)}</p>'


def _figure(plot: str) -> str:
    return plot and f'<div class="wide">{plot}</div>'


def _checks(findings: Findings) -> list[str]:
    parts = [f'<p class="verdict {"agreed" if findings.agreed else "wrong"}">{escape(verdict(findings))}</p>']
    for item in findings.disagreements:
        problem, solution = map(escape, accusation(item))
        cause = item.cause and f"<p>{escape(item.cause)}</p>"
        parts.append(f'<div class="disagreement"><p>{problem}</p><pre>{solution}</pre>{cause}</div>')
    return parts


def _instance(findings: Findings, standings: Standings, runs: list[Run], is_open: bool, has_plot: bool) -> str:
    best = standings.bests.get(runs[0].instance)
    remark = f' <span class="aside">{escape(best_line(best))}</span>' if best else ""
    plot = _figure(objective_plot(findings, standings, runs)) if has_plot else ""
    return (
        f"<details{' open' * is_open}><summary>{escape(runs[0].instance)}{remark}</summary>"
        f"{_table(run_table(findings, standings, runs))}{plot}</details>"
    )


def render_page(findings: Findings) -> str:
    title = escape(f"Comparison on {findings.model}")
    standings, instances = Standings(findings), by_instance(findings.runs)
    parts = [
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{title}</title><style>{Path(__file__).with_suffix('.css').read_text()}</style></head><body>",
        f"<h1>{title}</h1>{_aside(_conditions(findings))}",
    ]
    if findings.is_optimisation and instances:
        race = (
            gap_plot(findings, standings) if len(instances) > 1 else objective_plot(findings, standings, findings.runs)
        )
        parts += [
            f'<p class="headline">{escape(headline(findings, standings))}</p>',
            _table(standings_table(findings, standings)),
            _aside(_SCORE_NOTE),
            *_checks(findings),
            _figure(race),
        ]
    else:
        parts += _checks(findings)
    parts += [f"<h2>In all</h2>{_table(summary_table(findings))}", *map(_aside, [_TIME_NOTE, *notes(findings)])]
    parts += [_figure(cactus_plot(findings)), _figure(scaling_plot(findings)), "<h2>Runs</h2>"]
    disputed = {item.instance for item in findings.disagreements}
    for instance, runs in instances.items():
        is_open = len(instances) <= _OPEN_INSTANCES or instance in disputed
        parts.append(_instance(findings, standings, runs, is_open, has_plot=len(instances) > 1))
    return "\n".join([*filter(None, parts), "</body></html>\n"])
