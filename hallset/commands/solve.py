"""`hallset solve`: MiniZinc's flags and output, with nothing to register or to put on the include path."""

import argparse
import json
import sys
import threading
from collections.abc import Iterable
from dataclasses import replace

from hallset.commands.arguments import (
    add_engine_arguments,
    add_model_arguments,
    add_solver_flag,
    model_job,
    whole_number,
)
from hallset.errors import BAD_INPUT, HallsetError, SolverFailedError
from hallset.toolchain.configuration import solver_command
from hallset.toolchain.job import HALLSET, MAX_SECONDS, Job
from hallset.toolchain.messages import Message
from hallset.toolchain.processes import Pipeline, signals_set
from hallset.toolchain.session import open_session, search_flags

_STATUS_LINES = {
    "ALL_SOLUTIONS": "==========",
    "OPTIMAL_SOLUTION": "==========",
    "UNSAT_OR_UNBOUNDED": "=====UNSATorUNBOUNDED=====",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_model_arguments(parser)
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
    add("--solver", default=HALLSET, metavar="NAME", help="another MiniZinc solver, such as gecode or chuffed")
    add_engine_arguments(parser)
    add_solver_flag(parser, "--no-learning", "search depth first, without learning clauses")
    add_solver_flag(parser, "--check", "check each solution against the FlatZinc")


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
    )
    is_hallset = job.solver.lower() == HALLSET
    if job.solver_flags and not is_hallset:
        raise HallsetError(f"{job.solver_flags[0]} is a flag of Hallset's, not of {job.solver}")
    cancel = threading.Event()
    with signals_set(cancel):
        if is_hallset and (job.model.suffix == ".fzn" or job.model.name.endswith(".fzn.json")):
            return _solve_flatzinc(job, args, cancel)
        output_flags = ["--output-mode", args.output_mode, *(["--output-objective"] if args.output_objective else [])]
        try:
            with open_session(job, cancel) as session:
                _print_messages(session.solve(output_flags, args.statistics, args.verbose), args)
        except SolverFailedError:
            return BAD_INPUT  # its own message is already out
    return 0


def _solve_flatzinc(job: Job, args: argparse.Namespace, cancel: threading.Event) -> int:
    """No MiniZinc is needed for this."""
    if job.data or job.defines or job.encoding or args.output_mode == "json":
        raise HallsetError(f"{job.model} is already flattened, so it takes no data, encoding or output mode")
    flags = [flag for flag, wanted in (("-s", args.statistics), ("-v", args.verbose)) if wanted]
    flags += ["-t", str(args.time_limit or 0), *search_flags(job)]
    pipeline = Pipeline([*solver_command(), *flags, "--", str(job.model)])
    try:
        for from_stderr, line in pipeline.lines():
            if cancel.is_set():
                pipeline.stop()
            print(line, end="", file=sys.stderr if from_stderr else sys.stdout, flush=True)
    finally:
        pipeline.close()
    return BAD_INPUT if pipeline.exit_code() else 0


def _print_messages(messages: Iterable[Message], args: argparse.Namespace) -> None:
    answered = False
    for message in messages:
        answered |= message["type"] in ("solution", "status")
        if message["type"] == "stderr":
            print(message["text"], end="", file=sys.stderr)
        elif args.statistics or message["type"] != "statistics":
            print(_text_of(message, args.output_mode), end="", flush=True)
    if not answered:  # stopped while flattening
        print("=====UNKNOWN=====")


def _text_of(message: Message, mode: str) -> str:
    """What MiniZinc would have printed without --json-stream."""
    match message["type"]:
        case "solution":
            return _section_text(message["output"], mode) + "----------\n"
        case "checker":
            report = _section_text(message.get("output", {}), "item")
            return "% Solution checker report:\n" + "".join(f"% {line}\n" for line in report.splitlines())
        case "status":
            return _STATUS_LINES.get(message["status"], f"====={message['status']}=====") + "\n"
        case "statistics":
            lines = [f"%%%mzn-stat: {key}={json.dumps(value)}\n" for key, value in message["statistics"].items()]
            return "".join(lines) + "%%%mzn-stat-end\n"
        case "comment":
            return str(message["comment"])
        case "trace" if message.get("section") == "default":
            return str(message["message"])
    return ""


def _section_text(output: Message, mode: str) -> str:
    if mode == "json" and "json" in output:
        entries = (f"  {json.dumps(name)} : {json.dumps(value)}" for name, value in output["json"].items())
        return "{\n" + ",\n".join(entries) + "\n}\n"
    text = str(next((output[section] for section in (mode, "raw", "dzn") if section in output), ""))
    return text if not text or text.endswith("\n") else text + "\n"
