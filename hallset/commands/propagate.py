"""`hallset propagate`: what the engine rules out before it takes any decision."""

import argparse
import sys

from hallset.commands.arguments import add_engine_arguments, add_model_arguments, model_job
from hallset.commands.shown import Shown, flatten_for_display
from hallset.errors import HallsetError
from hallset.toolchain.processes import deferred_interrupt
from translator.errors import FlatZincError
from translator.model.table import typed_model
from translator.model.variables import IntSet, Variable
from translator.options import Options
from translator.root import Root


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_model_arguments(parser)
    add_engine_arguments(parser)
    parser.add_argument("--changed", action="store_true", help="list only the variables that lost a value")


def _text(domain: IntSet | None, names: list[str]) -> str:
    if domain is None:
        return "int"
    runs = list(zip(domain.runs[::2], domain.runs[1::2], strict=True))
    parts = [
        "..".join(names[value] if names else str(value) for value in dict.fromkeys((low, high))) for low, high in runs
    ]
    return parts[0] if len(parts) == 1 else "{" + ", ".join(parts) + "}"


def _row(shown: Shown, root: Root | None) -> tuple[str, str, str]:
    value = shown.value
    if isinstance(value, Variable):
        before = IntSet([0, 1]) if value.is_bool else value.domain
        after = root.domain(value) if root else None
    else:
        before = after = IntSet([value, value])
    return shown.label, _text(before, shown.value_names), _text(after, shown.value_names) if root else "{}"


def run(args: argparse.Namespace) -> int:
    options = Options()
    options.overlap_detection = not args.solver_flags
    try:
        model, variables, warnings = flatten_for_display(model_job(args))
        with deferred_interrupt() as options.poll:
            root = Root(typed_model(model, options.poll), options)
            consistent = root.is_consistent
    except FlatZincError as error:
        place = f"{args.model}:{error.line}" if args.model.suffix == ".fzn" and error.line else args.model
        raise HallsetError(f"{place}: {error.cause}") from None
    for warning in (*warnings, *root.warnings):
        print(warning, file=sys.stderr)
    rows = [_row(shown, root if consistent else None) for shown in variables]
    changed = [row for row in rows if row[1] != row[2]]
    if table := changed if args.changed else rows:
        table = [("variable", "before", "after"), *table]
        widths = [max(len(row[column]) for row in table) for column in (0, 1)]
        for label, before, after in table:
            print(f"{label:<{widths[0]}}  {before:<{widths[1]}}  {after}")
    if consistent:
        print(f"Propagation narrowed {len(changed)} of {len(rows)} variables.")
    else:
        print("Propagation fails: there is no solution.")
    return 0
