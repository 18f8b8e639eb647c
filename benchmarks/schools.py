"""Real school timetables, beside native Chuffed, Gecode and CP-SAT, and with each technique switched off.

    python benchmarks/schools.py SCHOOLS [--chuffed CHUFFED.msc] [--gecode] [--cpsat CPSAT.msc] [--without] [--renumber]

SCHOOLS holds clash.mzn, rules.mzn, the data files, and an answers.csv of `instance,model,answer`. A time is that of the
whole process, but CP-SAT's leaves out our adapter's Python. A peer that takes over a second tries its other settings,
and keeps its best. A run that is cut off counts as the limit. Any contradiction stops the benchmark.
"""

import argparse
import csv
import random
import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from statistics import geometric_mean

from racing import Track, add_arguments, header, row

from hallset.toolchain.job import Job

ANSWERS = {"sat": "solved", "unsat": "unsatisfiable"}
TECHNIQUES = ["ejection", "variables", "values", "cliques", "ejection,variables,values,cliques"]
HARD = 1.0  # seconds


def renumbered(data, folder):
    """The same lessons in another order."""
    items = dict(re.findall(r"(\w+)\s*=\s*([^;]*);", data.read_text()))
    count = int(items["n"])
    new = random.Random(data.name).sample(range(1, count + 1), count)
    for name in ("groups", "first", "second", "apart"):
        items[name] = re.sub(r"\d+", lambda number: str(new[int(number[0]) - 1]), items[name])
    domains = re.findall(r"\d+", items["domain_of"])
    items["domain_of"] = "[" + ",".join(domain for _, domain in sorted(zip(new, domains, strict=True))) + "]"
    path = folder / f"renumbered-{data.name}"
    path.write_text("".join(f"{name}={value};\n" for name, value in items.items()))
    return path


class Race:
    def __init__(self, arguments):
        self.track = Track(arguments)
        self.jobs = arguments.jobs
        self.cases, self.answers = {}, {}
        for entry in csv.DictReader((arguments.folder / "answers.csv").read_text().splitlines()):
            name = f"{entry['instance']} {entry['model']}"
            if re.search(arguments.only, f"{name} {entry['answer']}"):
                rules = [arguments.folder / "rules.mzn"] * ("rules" in entry["model"])
                data = arguments.folder / f"{entry['instance']}.dzn"
                self.cases[name] = Job(arguments.folder / "clash.mzn", (*rules, data))
                self.answers[name] = ANSWERS.get(entry["answer"])
        self.known = [name for name in self.cases if self.answers[name]]

    def best(self, name, job, settings, own_time):
        """Seconds, which are the limit if it was not decided."""
        least = self.track.seconds
        for changes, flags in settings:
            run = self.track.run(replace(job, **changes), *flags)
            if run.answer:
                if (self.answers[name] or run.answer) != run.answer:
                    raise SystemExit(f"{name}: {changes} says {run.answer}, against {self.answers[name]}")
                self.answers[name] = run.answer
                least = min(least, run["solveTime"] if own_time else run.seconds)
            if least <= HARD:
                break
        return least

    def column(self, settings, cases=None, takes_all_cores=False):
        cases = cases or self.cases
        with ThreadPoolExecutor(1 if takes_all_cores else self.jobs) as pool:
            times = pool.map(lambda name: self.best(name, cases[name], settings, takes_all_cores), cases)
            return dict(zip(cases, times, strict=True))

    def summarise(self, label, times):
        limit = self.track.seconds
        known = [times[name] for name in self.known if name in times]
        row(
            label,
            f"{sum(time < limit for time in times.values())} of {len(times)}",
            f"{sum(time < min(2, limit) for time in known)} of {len(known)}",
            f"{max(known, default=0):.2f} s",
            f"{geometric_mean(times.values()):.3f} s",
        )


def peer_settings(arguments, folder):
    if arguments.chuffed:
        model = folder / "clash_first_fail.mzn"  # Chuffed has no dom_w_deg, and would take the lessons in order
        model.write_text((arguments.folder / "clash.mzn").read_text().replace("dom_w_deg", "first_fail"))
        chuffed = {"solver": arguments.chuffed, "encoding": "alldiff", "model": model}
        yield "Chuffed", [(chuffed, ["-f"]), (chuffed, ["--vsids"])], False
    if arguments.gecode:
        gecode, restarts = {"solver": "gecode", "encoding": "alldiff"}, ["-restart", "luby", "-restart-scale", "100"]
        yield "Gecode", [(gecode | {"strength": "domain"}, restarts), (gecode, restarts)], False
    if arguments.cpsat:
        yield "CP-SAT", [({"solver": arguments.cpsat, "encoding": "alldiff"}, ["-f"])], True


def hard_runs(race, ours, peers):
    best = {name: min(times[name] for times in peers.values()) for name in race.cases}
    limit = race.track.seconds
    hard = [name for name in race.cases if best[name] > HARD or ours[name] > HARD]
    print()
    header("Run", "Hallset", *peers)
    for name in hard:
        row(name, *[f"{t[name]:.2f} s" if t[name] < limit else "-" for t in (ours, *peers.values())])
    for label, names in (
        ("that take the best peer over a second", [name for name in hard if best[name] > HARD]),
        ("of those that anyone decides", [n for n in hard if best[n] > HARD and min(best[n], ours[n]) < limit]),
        ("of those that some peer decides", [name for name in hard if HARD < best[name] < limit]),
        ("in all", list(race.cases)),
    ):
        if names:
            ratio = geometric_mean(best[name] / ours[name] for name in names)
            print(f"{len(names)} runs {label}: the best peer takes {ratio:.1f} times Hallset's time")
    print("Decided by a peer alone:", [name for name in hard if best[name] < limit <= ours[name]])


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--chuffed", help="the .msc file of a native Chuffed")
    parser.add_argument("--gecode", action="store_true")
    parser.add_argument("--cpsat", help="the .msc file that benchmarks/cpsat writes")
    parser.add_argument("--without", action="store_true", help="also switch off each technique, on the known answers")
    parser.add_argument("--renumber", action="store_true", help="also shuffle the lessons, on the known answers")
    parser.add_argument("--only", default="", help="a regular expression over `instance model answer`")
    parser.add_argument("--jobs", type=int, default=1, help="single-threaded runs at a time, up to one for each core")
    add_arguments(parser, 5)
    arguments = parser.parse_args()
    race = Race(arguments)
    free = [({}, ["-f"])]
    header("Solver", "Decided", "Known answers within 2 s", "Slowest of those", "Geometric mean")
    ours = race.column(free)
    race.summarise("Hallset", ours)
    known = {name: race.cases[name] for name in race.known}
    if arguments.renumber:
        files = {job.data[-1]: renumbered(job.data[-1], race.track.folder) for job in known.values()}
        shuffled = {name: replace(job, data=(*job.data[:-1], files[job.data[-1]])) for name, job in known.items()}
        race.summarise("Hallset, lessons renumbered", race.column(free, shuffled))
    if arguments.without:
        race.summarise("Hallset, known answers only", {name: ours[name] for name in known})
        for technique in TECHNIQUES:
            race.summarise(f"without {technique}", race.column([({}, ["-f", "--without", technique])], known))
        race.summarise("without overlap detection", race.column([({}, ["-f", "--no-overlap-detection"])], known))
    peers = {}
    for name, settings, takes_all_cores in peer_settings(arguments, race.track.folder):
        peers[name] = race.column(settings, takes_all_cores=takes_all_cores)
        race.summarise(name, peers[name])
    if peers:
        hard_runs(race, ours, peers)
    for name in race.cases:
        if name not in known:
            print(f"{name}: {race.answers[name] or 'open'}, Hallset {ours[name]:.2f} s")


if __name__ == "__main__":
    main()
