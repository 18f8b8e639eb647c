"""A model's FlatZinc variables under the names that its author gave them, enums included.

FlatZinc loses those names, so a few lines added to the model gather the variables in one array and report
their labels while it is flattened.
"""

import itertools
import json
import tempfile
import threading
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from hallset.toolchain.job import Job
from hallset.toolchain.messages import Message
from hallset.toolchain.processes import deferred_interrupt
from hallset.toolchain.session import open_session
from translator.model.flatzinc import FlatZinc
from translator.model.variables import Variable
from translator.reading import read_model

_GATHERED = "hallset_shown"
# The domain of the array's first element. MiniZinc may rename the array, and would drop one that held only constants.
_MARK = [-1999999002, -1999999001]
_BOOLEANS = ["false", "true"]


@dataclass(frozen=True)
class Shown:
    label: str
    value: Variable | int
    value_names: list[str] = field(default_factory=list)  # by value, where values are not plain integers


def flatten_for_display(job: Job) -> tuple[FlatZinc, list[Shown], list[str]]:
    """The FlatZinc model, the integer, Boolean and enum variables that the user declared, and any warnings."""
    if job.model.suffix == ".fzn":
        job.check()
        model = _read(job.model)
        return model, _flatzinc_outputs(model), []
    declared = _declarations(job)
    with tempfile.TemporaryDirectory(prefix="hallset-") as scratch:
        addition = Path(scratch) / f"{_GATHERED}.mzn"
        addition.write_text(_addition(declared), encoding="utf-8")
        with open_session(replace(job, data=(*job.data, addition)), threading.Event()) as session:
            messages = list(session.flatten(["--output-mode", "dzn"], as_text=False))
            model = _read(session.flatzinc)
    warnings = [message["text"].strip() for message in messages if message["type"] == "stderr"]
    return model, _declared_outputs(model, declared, messages), [w for w in warnings if addition.name not in w]


def _read(path: Path) -> FlatZinc:
    with deferred_interrupt() as poll:
        return read_model(str(path), poll)


def _declarations(job: Job) -> dict[str, Any]:
    with open_session(job, threading.Event()) as session:
        interface = next(m for m in list(session.flatten(["--model-interface-only"])) if m["type"] == "interface")
    with open_session(job, threading.Event()) as session:  # only this answer names enums; it comes as plain lines
        lines = [m["comment"] for m in session.flatten(["--model-types-only"]) if m["type"] == "comment"]
    types = json.loads("".join(lines))["var_types"]["vars"]
    return {
        name: kind | types.get(name, {})
        for name, kind in interface["output"].items()
        if kind["type"] in ("int", "bool") and not kind.get("set") and not kind.get("optional")
    }


def _addition(declared: dict[str, Any]) -> str:
    parts = [f"[let {{ var {_MARK[0]}..{_MARK[1]}: mark }} in mark]"]
    lines = []
    for number, (name, kind) in enumerate(declared.items()):
        dimensions = kind.get("dim", 0)
        parts.append(f"[{_GATHERED}_v + 0 | {_GATHERED}_v in '{name}']" if dimensions else f"['{name}' + 0]")
        functions = [
            f"index_set_{k}of{dimensions}" if dimensions > 1 else "index_set" for k in range(1, dimensions + 1)
        ]
        sets = [f"{function}('{name}')" for function in functions]
        sets.append(f"'{kind['enum_type']}'" if "enum_type" in kind else "1..0")
        lists = ' ++ "," ++ '.join(f"showJSON([show(i) | i in {members}])" for members in sets)
        lines.append(f'constraint trace_to_section("{_GATHERED}{number}", "[" ++ {lists} ++ "]");')
    return "\n".join([f"array[int] of var int: {_GATHERED} :: add_to_output = {' ++ '.join(parts)};", *lines])


def _label(name: str, index: tuple[object, ...]) -> str:
    return f"{name}[{','.join(map(str, index))}]" if index else name


def _value(value: object) -> Variable | int:
    assert isinstance(value, Variable | int)
    return value if isinstance(value, Variable) else int(value)


def _is_mark(value: object) -> bool:
    return isinstance(value, Variable) and value.domain is not None and value.domain.runs == _MARK


def _declared_outputs(model: FlatZinc, declared: dict[str, Any], messages: list[Message]) -> list[Shown]:
    gathered = next((output.values for output in model.outputs if output.values and _is_mark(output.values[0])), None)
    if gathered is None:  # MiniZinc found the contradiction itself
        return []
    traces = {message["section"]: message["message"] for message in messages if message["type"] == "trace"}
    values = iter(gathered[1:])
    shown = []
    for number, (name, kind) in enumerate(declared.items()):
        *index_sets, members = json.loads(traces[f"{_GATHERED}{number}"])
        names = _BOOLEANS if kind["type"] == "bool" else ["", *members] if members else []
        shown += [Shown(_label(name, index), _value(next(values)), names) for index in itertools.product(*index_sets)]
    return shown


def _flatzinc_outputs(model: FlatZinc) -> list[Shown]:
    shown = []
    for output in model.outputs:
        indices = itertools.product(*(range(low, high + 1) for low, high in output.index_sets or []))
        for index, value in zip(indices, output.values, strict=False):
            if isinstance(value, int) or (isinstance(value, Variable) and not value.is_float):
                is_bool = value.is_bool if isinstance(value, Variable) else isinstance(value, bool)
                shown.append(Shown(_label(output.name, index), _value(value), _BOOLEANS if is_bool else []))
    return shown
