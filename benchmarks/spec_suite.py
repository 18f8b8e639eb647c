"""Run the solving cases of MiniZinc's own test suite on Hallset, with --check.

    python benchmarks/spec_suite.py LIBMINIZINC [--minizinc EXECUTABLE|wasm] [--peer SOLVER] [--only TEXT] [--list]

LIBMINIZINC is a checkout of MiniZinc/libminizinc. Its own harness reads the cases and judges the results, and needs
the packages pyyaml and jsonschema. With `wasm` the cases go the way of `hallset solve` where no MiniZinc is installed.
The exit status is 1 if a case fails.
"""

import argparse
import copy
import json
import os
import re
import sys
import tempfile
import threading
import warnings
from collections import defaultdict
from datetime import timedelta
from pathlib import Path

import minizinc

from hallset.errors import HallsetError
from hallset.toolchain.configuration import write_configuration
from hallset.toolchain.installation import find_minizinc
from hallset.toolchain.job import Job
from hallset.toolchain.session import open_session

PASSED = "passed"
PASSED_OTHERWISE = "passed with another solution, and accepts the listed one"
FAILED = "FAILED"
GENERAL_SOLVERS = {"gecode", "chuffed", "cbc", "highs"}
PEER_FLAGS = ("-G", "restart", "restart-base", "restart-scale")
ONE_SOLVER = "is for one solver or its library"
# Cases whose listed result belongs to particular solvers, which only reading them shows.
PARTICULAR = {
    "bug318_orig": "expects the smallest integer of Gecode or Chuffed as its optimum",
    "github_693_part2": "expects Gecode's order on sets, which is not the specification's",
    "param_file_nested_object": ONE_SOLVER,
}


def exclusion(spec, test, name, source):
    """Why a case says nothing about an integer solver, as far as its description tells."""
    if name in PARTICULAR:
        return PARTICULAR[name]
    if test.type != "solve" and not (test.type == "core" and os.environ.get("HALLSET_MINIZINC") == "wasm"):
        return "tests the compiler's output, or a core on a native MiniZinc"
    if not any(isinstance(result, spec.Result) for result in expectations(test)):
        return "expects an error from the compiler"
    if not GENERAL_SOLVERS & set(test.solvers) or "-G" in test.options and test.options["-G"] != "std":
        return ONE_SOLVER
    if re.search(r'include\s+"(gecode|chuffed)[\w/]*\.mzn"', source):
        return ONE_SOLVER
    return None


def expectations(test):
    return test.expected if isinstance(test.expected, list) else [test.expected]


def passed(test, result):
    try:
        return test.passed(result)
    except (AttributeError, TypeError):  # the harness takes for granted that there is a solution
        return False


class Suite:
    def __init__(self, spec, folder, seconds, peer):
        self.peer = peer
        self.spec = spec
        self.folder = folder
        self.solver = str(write_configuration(folder))
        self.options = {"check": True, "time_limit": timedelta(seconds=seconds)}

    def run(self, path, test, **changes):
        test = copy.copy(test)
        test.options = {key: value for key, value in test.options.items() if key not in PEER_FLAGS}
        test.options |= changes.pop("options", {})
        vars(test).update(changes)
        return self.solve(path, test)

    def solve(self, path, test):
        try:
            return test.run(path, self.solver, self.options)[1]
        except KeyError as error:  # how the minizinc package takes a solution checker that MiniZinc could not run
            return error

    def judge(self, path, test):
        result = self.run(path, test)
        if passed(test, result):
            return PASSED, ""
        if isinstance(result, self.spec.CoreResult):
            return FAILED, str(vars(result))
        if isinstance(result, Exception):
            if "Hallset takes floats only as weights" in str(result):
                return "excluded: has float decisions", ""
            if isinstance(result, KeyError):
                return "excluded: this MiniZinc cannot run its solution checker", ""
            if not self.compiles_without_hallset(path, test):
                return "excluded: this MiniZinc cannot compile it with its standard library", ""
        elif any(self.is_alternative(path, test, expected, result) for expected in expectations(test)):
            return PASSED_OTHERWISE, ""
        if self.peer and not self.peer_passes(path, test):
            return f"excluded: with this MiniZinc {self.peer} fails it too", self.describe(result)
        return FAILED, self.describe(result)

    def peer_passes(self, path, test):
        return passed(test, test.run(path, self.peer, {"-G": "std", "time_limit": self.options["time_limit"]})[1])

    def compiles_without_hallset(self, path, test):
        plain = {"id": "org.hallset.plain", "name": "plain", "version": "1", "executable": sys.executable}
        compile_only = copy.copy(test)
        compile_only.type = "compile"
        compile_only.options = {key: value for key, value in test.options.items() if key in ("-D", "-Werror")}
        return not isinstance(compile_only.run(path, str(write_configuration(self.folder, plain)))[1], Exception)

    def is_alternative(self, path, test, expected, result):
        """A case lists what other solvers happened to find. Ours is as good if it has the same status and objective,
        and if Hallset also finds the listed solution: when given its values, or else among all solutions."""
        listed = getattr(expected, "solution", None)
        if isinstance(listed, list) and isinstance(result.solution, list):  # all solutions, in some order
            return self.spec.SolutionSet(*listed).is_satisfied(result.solution) and all(
                any(solution.is_satisfied(found) for found in result.solution) for solution in listed
            )
        if not isinstance(listed, self.spec.Solution) or not isinstance(result.solution, self.spec.Solution):
            return False
        wanted, found = listed.as_dict(), result.solution.as_dict()
        if isinstance(expected.status, str) and expected.status != str(result.status):
            return False
        if "objective" in found and result.status != minizinc.Status.OPTIMAL_SOLUTION:
            return False
        data = self.folder / "listed.json"
        values = {name: value for name, value in wanted.items() if name != "objective" and not name.startswith("_")}
        data.write_text(json.dumps(values, default=as_json))
        pinned = self.run(path, test, extra_files=[*test.extra_files, data])
        if getattr(pinned, "solution", None) and expected.check(pinned):
            return pinned.solution.as_dict().get("objective") == found.get("objective")
        if "objective" in found:
            return False
        everything = self.run(path, test, options={"nr_solutions": 20_000})
        return any(listed.is_satisfied(solution) for solution in getattr(everything, "solution", None) or [])

    def describe(self, result):
        if isinstance(result, Exception):
            return " ".join(str(result).split())[:300]
        solutions = result.solution if isinstance(result.solution, list) else [result.solution]
        shown = [solution.as_dict() for solution in solutions[:2] if solution is not None]
        return f"{result.status}, {len(solutions)} found: {shown}"[:300]


class WebAssemblySuite(Suite):
    """The harness can only start an executable, so this runs each case as a job and gives a result of its kind."""

    FIELDS = {"all_solutions": "all_solutions", "intermediate_solutions": "intermediate", "free_search": "free_search"}
    FIELDS |= {"nr_solutions": "solution_limit", "random_seed": "seed", "processes": "processes"}
    RENAMED = {"_objective": "objective", "_output": "_output_item"}

    def job(self, path, test, **settings):
        flags = []
        for key, value in test.options.items():
            if key in self.FIELDS:
                settings[self.FIELDS[key]] = value
            elif key == "optimisation_level":
                flags.append(f"-O{value}")
            elif key not in ("timeout", "time_limit") and value is not False:
                flags += [key if key.startswith("-") else f"--{key}", *([] if value is True else [str(value)])]
        data = tuple(path.parent / name for name in test.extra_files)
        seconds = self.options["time_limit"].total_seconds()
        return Job(path, data, seconds=seconds, minizinc_flags=tuple(flags), **settings)

    def solve(self, path, test):
        job = self.job(path, test, solver_flags=("--check",))
        flags = ["--output-mode", "json", "--output-objective", "--output-output-item"]
        try:
            with open_session(job, threading.Event()) as session:
                messages = list(session.solve(flags, solver_statistics=False))
        except HallsetError as error:
            return minizinc.MiniZincError(message=str(error))
        status, solutions, report = minizinc.Status.UNKNOWN, [], {}
        for message in messages:
            if message["type"] == "checker":
                sections = message.get("output", {})
                report = {"_checker": sections.get("raw") or sections.get("dzn", "")}
            elif message["type"] == "solution":
                values = json.loads(json.dumps(message["output"]["json"]), cls=minizinc.json.MZNJSONDecoder)
                solutions.append(self.spec.Solution(**{self.RENAMED.get(k, k): v for k, v in values.items()} | report))
                status = minizinc.Status.SATISFIED
            elif message["type"] == "status":
                status = minizinc.Status.from_str(message["status"])
        if test.type == "core":
            cores = [message["core"] for message in messages if message["type"] == "core"]
            return self.spec.CoreResult(status=str(status), cores=cores)
        many = job.all_solutions or job.intermediate or job.solution_limit is not None
        return minizinc.Result(status, solutions if many else next(reversed(solutions), None), {})

    def compiles_without_hallset(self, path, test):
        (library := self.folder / "plain").mkdir(exist_ok=True)
        (library / "unused.mzn").touch()  # the build sees only folders that hold a file
        try:
            with open_session(self.job(path, test), threading.Event(), library) as session:
                list(session.flatten([]))
        except HallsetError:
            return False
        return True


def as_json(value):
    """The harness's sets, ranges and enum values, as MiniZinc data."""
    value = getattr(value, "value", value)
    return {"set": list(value)} if isinstance(value, set | range) else str(value)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("libminizinc", type=Path)
    parser.add_argument("--minizinc", type=Path, help="an executable in place of the one on the PATH, or wasm")
    parser.add_argument("--peer", help="for an older MiniZinc: set aside the cases that this solver fails too")
    parser.add_argument("--only", default="", help="a regular expression that the path of a case must hold")
    parser.add_argument("--skip", action="append", default=[], help="a case on which this MiniZinc hangs")
    parser.add_argument("--seconds", type=float, default=60, help="limit for each run")
    parser.add_argument("--list", action="store_true", help="print the verdict on every case, not only failures")
    arguments = parser.parse_args()
    tests = arguments.libminizinc.resolve() / "tests"
    sys.path.insert(0, str(tests))
    from minizinc_testing import spec, yaml

    on_webassembly = arguments.minizinc == Path("wasm")
    if on_webassembly:
        os.environ["HALLSET_MINIZINC"] = "wasm"
    elif arguments.minizinc:
        minizinc.Driver(arguments.minizinc.resolve()).make_default()
    os.chdir(tests)  # some cases name files from here
    warnings.simplefilter("ignore")
    if on_webassembly:
        print(f"MiniZinc {find_minizinc().version}, as WebAssembly")
    else:
        print(minizinc.default_driver.minizinc_version.splitlines()[0])
    verdicts = defaultdict(int)
    with tempfile.TemporaryDirectory() as folder:
        suite = (WebAssemblySuite if on_webassembly else Suite)(spec, Path(folder), arguments.seconds, arguments.peer)
        for path in sorted((tests / "spec").rglob("*.mzn")):
            source = path.read_text(encoding="utf-8", errors="replace")
            header = re.match(r"/\*\*\*\n(.*?)\n\*\*\*/", source, flags=re.S)
            name = path.relative_to(tests / "spec").as_posix()
            if header is None or not re.search(arguments.only, name):
                continue
            for number, test in enumerate(yaml.load_all(header[1])):
                reason = (
                    "skipped on request" if path.stem in arguments.skip else exclusion(spec, test, path.stem, source)
                )
                verdict, detail = (f"excluded: {reason}", "") if reason else suite.judge(path, test)
                verdicts[verdict] += 1
                if verdict == FAILED or arguments.list:
                    print(f"{name}#{number}: {verdict} {detail}", flush=True)
    for verdict, count in sorted(verdicts.items(), reverse=True):
        print(f"{count:5} {verdict}")
    return FAILED in verdicts


if __name__ == "__main__":
    sys.exit(main())
