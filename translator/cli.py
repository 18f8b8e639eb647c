"""`fzn-hallset`: the FlatZinc solver that MiniZinc starts."""

import gc
import sys
from typing import TYPE_CHECKING, NoReturn

from translator import system
from translator.errors import FlatZincError
from translator.flags import Flags, usual_flags
from translator.report import Report

if TYPE_CHECKING:
    from translator.drivers.base import Driver
    from translator.model.flatzinc import FlatZinc
    from translator.problem import Problem


def main() -> int:
    """Solve the file named in `sys.argv`. This ends the process, so give it one of its own."""
    gc.disable()
    flags = usual_flags(sys.argv[1:])
    if flags is None:
        from translator.usage import parse_flags

        flags = parse_flags(sys.argv[1:])
    report = Report(flags)
    report.watch_for_stop()
    try:
        _solve(flags, report)
    except FlatZincError as error:
        place = f"{flags.file}:{error.line}" if error.line else flags.file
        report.fail(f"{place}: {error.cause}")
    except MemoryError:
        report.fail(f"{flags.file}: out of memory")


def _solve(flags: Flags, report: Report) -> NoReturn:
    # Imported late, so that a signal during the import is already handled.
    import translator.problem
    from translator.assumptions import core_line, require_assumptions
    from translator.drivers.choice import choose_driver, wants_every_solution
    from translator.model.table import typed_model
    from translator.reading import read_model
    from translator.searches.portfolio import technique_names

    if unknown := [name for name in flags.without if name not in technique_names()]:
        report.refuse(f"--without: expected some of {', '.join(technique_names())}, and found {unknown[0]!r}")

    if translator.problem.__file__.endswith(".py"):
        report.say("the engine is not compiled, and runs many times slower; reinstall with a C compiler at hand")
    flatzinc = read_model(flags.file, report.poll)
    report.log(f"read {len(flatzinc.variables)} variables and {len(flatzinc.constraints)} constraints")
    model = typed_model(flatzinc, report.poll, consumes=not flags.check)
    assumptions = require_assumptions(model)
    driver = choose_driver(model)
    flatzinc.goal, flatzinc.objective = model.goal, model.objective
    flags.all_solutions |= wants_every_solution(model)
    report.prepare(model)
    options = flags.options(model, report.deadline)
    options.poll = report.poll
    if assumptions:
        report.core_line = lambda: core_line(model, assumptions, options)
    if driver is not None:
        if flags.processes > 1:
            report.log("several goals and on_restart run in one process")
        options.enumerating = False
        driven = driver(options)
        _search(driven, flatzinc, flags, report)
        report.end_search(driven.is_exhaustive(), driven.doubt)
    head_start = None
    if flags.processes > 1 and options.enumerating:
        report.log("enumerating in one process, so that no solution comes twice")
    elif flags.processes > 1 and not system.CAN_FORK:
        report.warn("this system cannot fork, so the search runs in one process")
    elif flags.processes > 1:
        from translator.workers import Workers

        head_start = Workers(flatzinc, model, options, report).run()
        report.warn("no worker is left, so the search goes on in the main process")
    problem = translator.problem.Problem(model, options)
    if head_start is not None:
        problem.adopt(head_start)
    _search(problem, flatzinc, flags, report)
    report.end_search(problem.is_exhaustive())


def _search(problem: "Problem | Driver", flatzinc: "FlatZinc", flags: Flags, report: Report) -> None:
    from translator.search import solutions

    report.engine_statistics = problem.statistics
    gc.freeze()  # what is loaded stays, so the collector need never look at it
    gc.enable()
    report.start_search(problem.warnings, problem.notes, problem.model.units)
    for solution in solutions(problem, flatzinc, report.format.variables, flags.check):
        report.add(solution)
