"""CP-SAT as a MiniZinc solver, for benchmarks only: the `ortools` wheel has no FlatZinc program.

    python benchmarks/cpsat/fzn_cpsat.py --write-msc DIR     # then --solver DIR/cpsat.msc

The model is built in Python, so judge CP-SAT by its solveTime and not by initTime. It runs 8 workers, the fewest
that give its full portfolio, unless -p says otherwise. One worker without -f follows the model's search.
"""

import argparse
import sys
import time
from importlib import metadata
from pathlib import Path

from hallset.toolchain.configuration import python_command, write_configuration
from translator.model.variables import SATISFY, Variable
from translator.reading import read_model

HERE = Path(__file__).resolve().parent


def write_msc(folder):
    folder.mkdir(parents=True, exist_ok=True)
    configuration = {
        "id": "org.hallset.peer.cpsat",
        "name": "CP-SAT",
        "version": metadata.version("ortools"),
        "executable": python_command(str(HERE / "fzn_cpsat.py")),
        "mznlib": str(HERE / "mznlib"),
        "stdFlags": ["-a", "-i", "-f", "-p", "-r", "-s", "-t"],
    }
    return write_configuration(folder, configuration)


def solution_text(flat, value_of):
    def show(item):
        is_bool = item.is_bool if isinstance(item, Variable) else isinstance(item, bool)
        return str(bool(value_of(item))).lower() if is_bool else str(value_of(item))

    lines = []
    for output in flat.outputs:
        text = ", ".join(map(show, output.values))
        if output.index_sets is not None:
            ranges = "".join(f"{low}..{high}, " for low, high in output.index_sets)
            text = f"array{len(output.index_sets)}d({ranges}[{text}])"
        lines.append(f"{output.name} = {text};\n")
    return "".join(lines) + "----------"


def solve(args):
    started = time.monotonic()
    sys.path.insert(0, str(HERE))
    from ortools.sat.python import cp_model
    from translation import Translation, Unsupported

    flat = read_model(args.file, lambda: None)
    try:
        translation = Translation(flat)
    except Unsupported as name:
        sys.exit(f"fzn_cpsat: the constraint {name} is not supported")

    class Printer(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            print(solution_text(flat, lambda item: self.value(translation.term(item))), flush=True)

    enumerating = args.a and flat.goal == SATISFY
    streaming = enumerating or (flat.goal != SATISFY and (args.a or args.i))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1 if enumerating else args.p
    solver.parameters.enumerate_all_solutions = enumerating
    solver.parameters.random_seed = args.r % 2**31
    if args.p == 1 and translation.has_search and not args.f:
        solver.parameters.search_branching = cp_model.FIXED_SEARCH
    loading = time.monotonic() - started
    if args.t:
        solver.parameters.max_time_in_seconds = max(0.01, args.t / 1000 - loading)
    status = solver.solve(translation.model, Printer() if streaming else None)
    if status == cp_model.MODEL_INVALID:
        sys.exit(f"fzn_cpsat: {translation.model.validate()}")
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        if not streaming:
            print(solution_text(flat, lambda item: solver.value(translation.term(item))))
        if status == cp_model.OPTIMAL and (enumerating or flat.goal != SATISFY):
            print("==========")
    else:
        print("=====UNSATISFIABLE=====" if status == cp_model.INFEASIBLE else "=====UNKNOWN=====")
    if args.s:
        figures = {"failures": solver.num_conflicts, "initTime": loading, "solveTime": solver.wall_time}
        if flat.goal != SATISFY and status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            figures["objective"] = round(solver.objective_value)
        print("".join(f"%%%mzn-stat: {key}={value}\n" for key, value in figures.items()) + "%%%mzn-stat-end")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", nargs="?")
    parser.add_argument("--write-msc", type=Path, metavar="DIR")
    for flag in "aifs":
        parser.add_argument(f"-{flag}", action="store_true")
    for flag, default in (("-p", 8), ("-r", 0), ("-t", 0)):
        parser.add_argument(flag, type=int, default=default)
    args = parser.parse_args()
    if args.write_msc:
        print(write_msc(args.write_msc))
    elif args.file:
        solve(args)
    else:
        parser.error("give a FlatZinc file or --write-msc")


if __name__ == "__main__":
    main()
