"""`hallset solve`: MiniZinc's flags and output, with nothing to register or to put on the include path."""

import argparse
import shlex
import sys
import threading
from dataclasses import replace

from hallset.commands import pareto
from hallset.commands.arguments import (
    add_engine_arguments,
    add_model_arguments,
    add_solver_flag,
    model_job,
    whole_number,
)
from hallset.commands.parameter_files import expand_parameter_files
from hallset.commands.transcript import Transcript
from hallset.errors import BAD_INPUT, HallsetError, SolverFailedError
from hallset.toolchain.configuration import solver_command
from hallset.toolchain.flags import search_flags, seed_flags
from hallset.toolchain.installation import names_hallset
from hallset.toolchain.job import HALLSET, MAX_SECONDS, Job
from hallset.toolchain.processes import Pipeline, signals_set
from hallset.toolchain.session import open_session


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_model_arguments(parser, "data (.dzn, .json), a solution checker (.mzc.mzn, .mzc) or parameters (.mpc)")
    add = parser.add_argument
    add("-a", "--all-solutions", action="store_true", help="print every solution, or every improvement")
    add("-i", "--intermediate", "--intermediate-solutions", action="store_true", help="print every improvement")
    add("-n", "--num-solutions", type=whole_number(0), metavar="N", help="stop after N solutions")
    add("-f", "--free-search", action="store_true", help="allow any search order")
    add("-s", "--statistics", action="store_true", help="print statistics")
    add("-v", "--verbose", action="store_true", help="let the solver log on stderr")
    add("-p", "--parallel", type=whole_number(1, 256), metavar="N", help="solve with N processes")
    add("-r", "--random-seed", type=int, metavar="N", help="seed for random choices")
    add("-t", "--time-limit", type=whole_number(0, MAX_SECONDS * 1000), metavar="MS", help="flattening included")
    add("--output-mode", choices=("item", "dzn", "json"), default="item", help="how to print a solution")
    add("--output-objective", action="store_true", help="add the objective to dzn or json output")
    add("--output-time", action="store_true", help="print the time after each solution")
    add("--minizinc-flag", action="append", default=[], help=argparse.SUPPRESS)  # from a parameter file
    add("--solver", default=HALLSET, metavar="NAME", help="another MiniZinc solver, such as gecode or chuffed")
    add(
        "--pareto",
        type=pareto.costs,
        default=[],
        metavar="GOALS",
        help="list the non-dominated solutions; a,max:b minimises a and maximises b",
    )
    add_engine_arguments(parser)
    add_solver_flag(parser, "--no-learning", "search depth first, without learning clauses")
    add_solver_flag(parser, "--check", "check each solution against the FlatZinc")
    add(
        "--without",
        dest="solver_flags",
        action="extend",
        type=lambda names: ["--without", names],
        metavar="NAMES",
        help="switch off these members of the portfolio, separated by commas",
    )


def parse_arguments(parser: argparse.ArgumentParser, words: list[str]) -> argparse.Namespace:
    return parser.parse_intermixed_args(expand_parameter_files(words, parser._option_string_actions))


def run(args: argparse.Namespace) -> int:
    job = replace(
        model_job(args),
        solver=args.solver,
        seconds=args.time_limit / 1000 if args.time_limit else None,
        free_search=args.free_search,
        seed=args.random_seed,
        processes=args.parallel,
        all_solutions=args.all_solutions,
        intermediate=args.intermediate,
        solution_limit=args.num_solutions,
        minizinc_flags=tuple(args.minizinc_flag),
    )
    is_hallset = names_hallset(job.solver)
    if job.solver_flags and not is_hallset:
        raise HallsetError(f"{job.solver_flags[0]} is a flag of Hallset's, not of {job.solver}")
    cancel = threading.Event()
    with signals_set(cancel), pareto.with_costs(job, args.pareto) as directed:
        if is_hallset and (job.model.suffix == ".fzn" or job.model.name.endswith(".fzn.json")):
            return _solve_flatzinc(job, args, cancel)
        output_flags = ["--output-mode", args.output_mode, *(["--output-objective"] if args.output_objective else [])]
        try:
            with open_session(directed, cancel) as session:
                messages = session.solve(output_flags, args.statistics, args.verbose, for_display=True)
                status = Transcript(args.output_mode, args.statistics, args.output_time).print(messages)
        except SolverFailedError:
            return BAD_INPUT  # its own message is already out
    if status == "UNSATISFIABLE" and job.model.suffix != ".fzn":
        print(f"hallset: to see why there is no solution, run: {_explain_command(job)}", file=sys.stderr)
    return 0


def _explain_command(job: Job) -> str:
    words = ["hallset", "explain", job.model, *job.data]
    words += [word for define in job.defines for word in ("-D", " ".join(define.splitlines()))]
    words += [word for folder in job.include for word in ("-I", folder)]
    return shlex.join(map(str, words + ["-r", job.seed] * (job.seed is not None)))


def _solve_flatzinc(job: Job, args: argparse.Namespace, cancel: threading.Event) -> int:
    """No MiniZinc is needed for this."""
    if job.data or job.defines or job.encoding or args.output_mode == "json":
        raise HallsetError(f"{job.model} is already flattened, so it takes no data, encoding or output mode")
    flags = [flag for flag, wanted in (("-s", args.statistics), ("-v", args.verbose)) if wanted]
    flags += ["-t", str(args.time_limit or 0), *search_flags(job), *seed_flags(job)]
    pipeline = Pipeline([*solver_command(), *flags, "--", str(job.model)])
    try:
        for from_stderr, line in pipeline.lines():
            if cancel.is_set():
                pipeline.stop()
            print(line, end="", file=sys.stderr if from_stderr else sys.stdout, flush=True)
    finally:
        pipeline.close()
    return BAD_INPUT if pipeline.exit_code() else 0
