"""MiniZinc Challenge problems, scored against CP-SAT's published results and, if given, native Chuffed.

    python benchmarks/challenge.py MZN_CHALLENGE RESULTS.csv --journal FILE [--ranks 2 4] [--chuffed CHUFFED.msc]
    python benchmarks/challenge.py MZN_CHALLENGE --years 2012 2013 --against BUILD.msc --journal FILE

MZN_CHALLENGE is a checkout of MiniZinc/mzn-challenge. RESULTS.csv has `year,problem,instance,goal,best,state,
cpsat_result,cpsat_objective`. A rank picks among a problem's instances by file size. Flattening is not timed.
--years takes problems for which there are no such results, to race against another build.
A proof beats no proof, and then the better objective wins; a share is the wins and half the ties.
Runs already in the journal are not repeated. Hallset runs with --check, and the exit status is 1 if it fails that or
contradicts a published result.
"""

import argparse
import csv
import json
import re
import subprocess
import sys
from collections import Counter, defaultdict
from difflib import SequenceMatcher
from pathlib import Path

from racing import Track, add_arguments, header, row

from hallset.errors import HallsetError
from hallset.toolchain.job import Job

PROOFS = ("optimal", "unsat")


def files_of(folder, entry):
    """The model and data. The repository names some problems differently, and gives some instances a prefix."""
    year = folder / entry["year"]
    places = sorted(year.iterdir(), key=lambda place: -SequenceMatcher(None, place.name, entry["problem"]).ratio())
    files = sorted(path for path in places[0].rglob("*") if path.suffix in (".mzn", ".dzn", ".json"))
    for path in sorted(files, key=lambda path: len(path.stem)):
        if path.stem == entry["instance"] or path.stem.endswith("_" + entry["instance"]):
            return [path] if path.suffix == ".mzn" else [min(places[0].glob("*.mzn")), path]
    print(f"Not found: {entry['year']}/{entry['problem']}/{entry['instance']}", file=sys.stderr)
    return []


def cases(folder, results, ranks):
    problems = defaultdict(list)
    for entry in csv.DictReader(results.read_text().splitlines()):
        if files := files_of(folder, entry):
            problems[entry["year"], entry["problem"]].append(
                (files[-1].stat().st_size, entry["instance"], entry, files)
            )
    for found in problems.values():
        found.sort(key=lambda case: case[:2])
        yield from (found[rank - 1][2:] for rank in ranks if rank <= len(found))


def unpublished_cases(folder, years, ranks):
    for place in sorted(place for year in years for place in (folder / year).iterdir() if place.is_dir()):
        models = sorted(place.glob("*.mzn"))
        instances = [path for path in place.rglob("*") if path.suffix in (".dzn", ".json")] or models
        instances.sort(key=lambda path: (path.stat().st_size, path.name))
        for path in (instances[rank - 1] for rank in ranks if rank <= len(instances)):
            entry = {"year": place.parent.name, "problem": place.name, "instance": path.stem, "state": "", "best": ""}
            yield entry, [path] if path in models else [models[0], path]


def attempt(track, job, flags):
    """The state and objective, in the words of the published results."""
    try:
        run = track.run(job, *flags)
    except (HallsetError, FileNotFoundError) as error:
        return {"state": "unflattened", "detail": str(error)[:200]}
    except subprocess.CalledProcessError as error:
        return {"state": "error", "detail": error.stderr[-300:]}
    objective = run.statistics.get("objective") if run.goal != "satisfy" and run.has_solution else None
    state = {"unsatisfiable": "unsat", "solved": "feasible", "optimal": "optimal"}.get(run.answer)
    state = state or ("none" if objective is None else "feasible")
    figures = {"seconds": round(run.seconds, 2), "megabytes": round(run.megabytes), "statistics": run.statistics}
    return {"goal": run.goal, "state": state, "objective": objective and int(objective), **figures}


def standing(goal, state, objective):
    """Greater is better."""
    if goal == "satisfy" or state not in ("feasible", "optimal"):
        return (state in ("feasible", *PROOFS), False, 0)
    return (state == "optimal", True, objective if goal == "maximize" else -objective)


def contradicts(entry, result):
    state, published = result["state"], entry["state"]
    if state == "unsat":
        return published in ("optimal", "feasible")
    if state not in ("feasible", "optimal"):
        return state == "error"
    if published == "unsat" or entry["goal"] == "satisfy" or not entry["best"]:
        return published == "unsat"
    lead = (result["objective"] - int(entry["best"])) * (1 if entry["goal"] == "maximize" else -1)
    return (lead > 0 and published == "optimal") or (lead < 0 and state == "optimal")


def verdict(goal, ours, theirs):
    mine, other = (standing(goal, result["state"], result.get("objective")) for result in (ours, theirs))
    if mine >= other:
        return "won" if mine > other else "tied"
    if ours["state"] != "feasible":
        return "lost, no answer"
    return "lost, no proof" if mine[2] >= other[2] else "lost, worse value"


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("results", type=Path, nargs="?")
    parser.add_argument("--years", nargs="+", default=[])
    parser.add_argument("--against", help="the .msc file of another build of Hallset, as a rival")
    parser.add_argument("--journal", type=Path, required=True)
    parser.add_argument("--ranks", type=int, nargs="+", default=[2, 4])
    parser.add_argument("--only", default="", help="a regular expression over `year/problem`")
    parser.add_argument("--chuffed", help="the .msc file of a native Chuffed")
    parser.add_argument("--solver", default="hallset", help="the .msc file of another build of Hallset, to score that")
    parser.add_argument("--own-search", action="store_true", help="follow each model's search, in place of -f")
    parser.add_argument(
        "--without", nargs="+", default=[], metavar="NAME", help="also switch off each of these in turn"
    )
    add_arguments(parser, 30)
    arguments = parser.parse_args()
    if bool(arguments.results) == bool(arguments.years):
        parser.error("give either the published results or --years")
    track = Track(arguments)
    arguments.journal.touch()
    done = dict(json.loads(line) for line in arguments.journal.read_text().splitlines())
    flags = [] if arguments.own_search else ["-f"]

    def result(name, files, solver, *more):
        key = " ".join([name, solver, f"{arguments.seconds:g}", *flags, *more[1:]])
        if key not in done:
            done[key] = attempt(track, Job(files[0], tuple(files[1:]), solver), [*flags, *more])
            with arguments.journal.open("a") as journal:
                print(json.dumps([key, done[key]]), file=journal)
        return done[key]

    tallies, wrong = defaultdict(Counter), []
    header("Instance", "Hallset", "Best published", "Against each rival")
    listed = cases(arguments.folder, arguments.results, arguments.ranks) if arguments.results else []
    for entry, files in [*listed, *unpublished_cases(arguments.folder, arguments.years, arguments.ranks)]:
        name = "/".join(entry[field] for field in ("year", "problem", "instance"))
        if not re.search(arguments.only, name):
            continue
        ours = result(name, files, arguments.solver, "--check")
        rivals = {}
        if arguments.results:
            rivals["CP-SAT"] = {"state": entry["cpsat_result"], "objective": int(entry["cpsat_objective"] or 0)}
        for rival, solver in (("Chuffed", arguments.chuffed), ("the other build", arguments.against)):
            if solver:
                rivals[rival] = result(name, files, solver)
        for technique in arguments.without:
            rivals[f"--without {technique}"] = result(name, files, arguments.solver, "--check", "--without", technique)
        entry.setdefault("goal", next((run["goal"] for run in [ours, *rivals.values()] if "goal" in run), "satisfy"))
        if contradicts(entry, ours):
            wrong.append(f"{name}: {ours}")
        verdicts = {rival: verdict(entry["goal"], ours, theirs) for rival, theirs in rivals.items()}
        for rival, outcome in verdicts.items():
            tallies[rival][outcome] += 1
        shown = f"{ours['state']} {'' if ours.get('objective') is None else ours['objective']}"
        row(name, shown, f"{entry['state']} {entry['best']}", "; ".join(verdicts.values()))
    for rival, tally in tallies.items():
        share = (tally["won"] + tally["tied"] / 2) / tally.total()
        print(f"Against {rival}: share {share:.0%} of {tally.total()} runs;", dict(sorted(tally.items())))
    sys.exit("\n".join(["Wrong:", *wrong]) if wrong else 0)


if __name__ == "__main__":
    main()
