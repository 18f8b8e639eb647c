"""Reading the lines that MiniZinc writes, as the messages of its --json-stream."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

Message = dict[str, Any]

SOLUTION_END = "----------"
STATUS_LINES = {
    "ALL_SOLUTIONS": "==========",
    "OPTIMAL_SOLUTION": "==========",
    "UNSAT_OR_UNBOUNDED": "=====UNSATorUNBOUNDED=====",
    **{name: f"====={name}=====" for name in ("UNSATISFIABLE", "UNBOUNDED", "UNKNOWN", "ERROR")},
}
_RAW_SECTION = re.compile(r'"raw": ("(?:[^"\\]|\\.)*")')


def parse_line(from_stderr: bool, line: str) -> Message:
    """MiniZinc's own message, or one of type "stderr" or "comment" for plain text."""
    if from_stderr:
        return {"type": "stderr", "text": line}
    try:
        message = json.loads(line, strict=False)
    except ValueError:
        message = None
    if isinstance(message, dict) and "type" in message:
        return message
    if line.startswith('{"type": "solution"') and line.endswith("\n"):
        # MiniZinc 2.6 pastes in any section whose name says JSON, whatever it holds. The plain text is still whole.
        raw = _RAW_SECTION.findall(line)
        return {"type": "solution", "output": {"raw": json.loads(raw[-1], strict=False)} if raw else {}}
    if line.startswith(("minizinc: MiniZinc driver", "Usage: minizinc", "More info with")):  # 2.6, after a bad flag
        return {"type": "usage"}
    return {"type": "comment", "comment": line}


def parse_plain_line(from_stderr: bool, line: str) -> Message:
    """The same for a MiniZinc run without --json-stream. A solution's text comes before it, as comments."""
    if from_stderr:
        return {"type": "stderr", "text": line}
    if line.rstrip() == SOLUTION_END:
        return {"type": "solution", "output": {}}
    if line.startswith("%%%mzn-stat"):
        return {"type": "statistics", "statistics": {}, "text": line}
    status = next((name for name, text in STATUS_LINES.items() if text == line.rstrip()), None)
    return {"type": "status", "status": status} if status else {"type": "comment", "comment": line}


def last_solution_only(messages: Iterable[Message]) -> Iterator[Message]:
    """Each solution replaces the one before, together with its checker's report."""
    held: list[Message] = []
    report: list[Message] = []
    for message in messages:
        if message["type"] == "checker":
            report = [message]
        elif message["type"] == "solution":
            held, report = [*report, message], []
        elif held and message["type"] != "stderr":
            held.append(message)
        else:
            yield message
    yield from held


def describe(message: Message, own_files: set[str], json_data: str = "") -> str:
    """An error or warning as `file:line: cause`, placed in the user's own file where the stack reaches one."""
    frames = [message, *reversed(message.get("stack") or [])]
    places = [frame["location"] for frame in frames if frame.get("location", {}).get("filename")]
    place = next((p for p in places if p["filename"] in own_files), places[0] if places else None)
    cause = re.sub(r"^Abort: ", "", str(message.get("message", "")).strip())
    kind = str(message.get("what", ""))
    if kind in ("type error", "syntax error", "assertion failed") and not cause.lower().startswith(kind):
        cause = f"{kind}: {cause}"
    if cycle := message.get("cycle"):
        cause = f"these files include each other: {', '.join(cycle)}"
    if place is None:  # MiniZinc gives no place for a JSON value of the wrong type
        return f"{json_data}: {cause}" if json_data and kind == "type error" else cause or kind
    line = f":{place['firstLine']}" if place.get("firstLine") else ""
    return f"{place['filename']}{line}: {cause or kind}"
