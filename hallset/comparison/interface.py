"""What MiniZinc says of a model before anything is solved."""

import json
import threading

from hallset.comparison.assignments import Types
from hallset.errors import HallsetError
from hallset.toolchain.job import Job
from hallset.toolchain.messages import Message
from hallset.toolchain.session import open_session

_GOALS = {"sat": "satisfy", "min": "minimize", "max": "maximize"}


def read_interface(job: Job) -> tuple[str, Types]:
    """The goal, and the types of the tuples and records. Raises over a fault that every run would hit."""
    interface = next((item for item in _ask(job, "--model-interface-only") if item["type"] == "interface"), None)
    if interface is None:
        raise _too_slow(job)
    if not all(kind.get("optional") for kind in interface["input"].values()):
        _ask(job, "--instance-check-only")  # raises, and names the parameter that has no value
    structured = [name for name, kind in interface["output"].items() if kind["type"] in ("tuple", "record")]
    return _GOALS[interface["method"]], _types(job, structured) if structured else {}


def _types(job: Job, names: list[str]) -> Types:
    """This answer is JSON over many lines, and no message of the stream."""
    lines = [item["comment"] for item in _ask(job, "--model-types-only") if item["type"] == "comment"]
    try:
        declared = json.loads("".join(lines))["var_types"]["vars"]
    except ValueError:
        raise _too_slow(job) from None
    return {name: declared[name] for name in names if name in declared}


def _ask(job: Job, flag: str) -> list[Message]:
    with open_session(job, threading.Event()) as session:
        return list(session.flatten([flag]))


def _too_slow(job: Job) -> HallsetError:
    return HallsetError(f"{job.model}: MiniZinc did not finish reading the model and its data in time")
