"""The standings of an optimisation race in words and as a table, which the terminal and the page both lead with."""

from hallset.comparison.findings import Findings, by_contender
from hallset.comparison.reporting.tables import Table, format_gap, format_seconds, shown_name
from hallset.comparison.standings import Best, Standings


def best_line(best: Best) -> str:
    first = "" if best.seconds is None else f", first reached by {best.contender} in {format_seconds(best.seconds)} s"
    return f"Best objective {best.objective} ({'proved' if best.proved else 'not proved'} optimal){first}."


def headline(findings: Findings, standings: Standings) -> str:
    """Who won, and with what."""
    leaders = [row for row in standings.table if row.rank == 1]
    if not leaders:
        return "No winner: no run gave a right answer."
    parts = []
    if leaders[0].score:  # or it had no rival
        names, points = ", ".join(row.contender for row in leaders), f"{leaders[0].score:.2f} points"
        so_far = " so far" * bool(findings.pending)
        parts.append(
            f"Tie{so_far}: {names}, with {points} each." if leaders[1:] else f"Winner{so_far}: {names}, with {points}."
        )
    count, bests = len({run.instance for run in findings.runs}), list(standings.bests.values())
    if not bests:
        proofs = dict.fromkeys(run.status for run in findings.runs if standings.has_answered(run))
        parts.append(f"No solution was found: the answers were {' and '.join(proofs)}.")
    elif count == 1:
        parts.append(best_line(bests[0]))
    else:
        parts.append(
            f"Of {count} instances, {len(bests)} got a solution and {sum(b.proved for b in bests)} a proved optimum."
        )
    return " ".join(parts)


def standings_table(findings: Findings, standings: Standings) -> Table:
    """With one instance, it also has each contender's best objective."""
    runs, rows = by_contender(findings.runs), standings.table
    columns = {
        "rank": [str(row.rank or "") for row in rows],
        "solver": [shown_name(runs[row.contender]) for row in rows],
        "score": [f"{row.score:.2f}" for row in rows],
    }
    if len({run.instance for run in findings.runs}) == 1:
        columns["objective"] = []
        for row in rows:
            found = [r.objective for r in runs[row.contender] if r.objective is not None and standings.has_answered(r)]
            columns["objective"].append(str(min(found, key=lambda value: findings.sign * value)) if found else "none")
    mean = "mean " * (len(standings.contests) > 1)
    columns |= {
        f"{mean}gap": [format_gap(row.mean_gap) for row in rows],
        f"{mean}s to best": [format_seconds(row.mean_best_seconds) for row in rows],
        "reached best": [f"{row.reached_best} of {row.runs}" for row in rows],
        "proved": [f"{row.finished} of {row.runs}" for row in rows],
    }
    return Table(list(columns), [list(row) for row in zip(*columns.values(), strict=True)], 2)
