"""`fzn-hallset`: the FlatZinc solver that MiniZinc starts."""

import gc
import sys
from typing import NoReturn

from translator import system
from translator.errors import FlatZincError
from translator.flags import Flags, parse_flags
from translator.report import Report


def main() -> int:
    """Solve the file named in `sys.argv`. This ends the process, so give it one of its own."""
    gc.disable()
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
    from translator.assumptions import core_line, take_assumptions
    from translator.model.table import typed_model
    from translator.reading import read_model
    from translator.search import solutions
    from translator.searches.portfolio import technique_names

    if unknown := [name for name in flags.without if name not in technique_names()]:
        report.refuse(f"--without: expected some of {', '.join(technique_names())}, and found {unknown[0]!r}")

    if translator.problem.__file__.endswith(".py"):
        report.say("the engine is not compiled, and runs many times slower; reinstall with a C compiler at hand")
    flatzinc = read_model(flags.file, report.poll)
    report.log(f"read {len(flatzinc.variables)} variables and {len(flatzinc.constraints)} constraints")
    assumptions = take_assumptions(flatzinc)
    model = typed_model(flatzinc, report.poll, consumes=not flags.check)
    model.constraints += assumptions
    report.prepare(model)
    options = flags.options(model, report.deadline)
    options.poll = report.poll
    if assumptions:
        report.core_line = lambda: core_line(model, assumptions, options)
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
    report.engine_statistics = problem.statistics
    if head_start is not None:
        problem.adopt(head_start)
    gc.freeze()  # what is loaded stays, so the collector need never look at it
    gc.enable()
    report.start_search(problem.warnings, problem.notes, problem.model.units)
    for solution in solutions(problem, flatzinc, report.format.variables, flags.check):
        report.add(solution)
    report.end_search(problem.is_exhaustive())
