"""MiniZinc's messages, printed as it would have printed them without --json-stream."""

import json
import sys
import time
from collections.abc import Iterable

from hallset.toolchain.messages import SOLUTION_END, STATUS_LINES, Message, describe


class Transcript:
    def __init__(self, mode: str, statistics: bool, times: bool) -> None:
        self._mode = mode
        self._statistics = statistics
        self._started = time.monotonic() if times else None

    def print(self, messages: Iterable[Message]) -> str | None:
        """Gives the last status, if there was one."""
        answered, status = False, None
        for message in messages:
            answered |= message["type"] in ("solution", "status")
            status = message.get("status", status)
            print(self._text_of(message), end="", flush=True)
        if not answered:  # stopped while flattening
            print(STATUS_LINES["UNKNOWN"])
        return status

    def _text_of(self, message: Message) -> str:
        match message["type"]:
            case "solution":
                return f"{_section_text(message['output'], self._mode)}{self._time()}{SOLUTION_END}\n"
            case "status":
                return f"{STATUS_LINES[message['status']]}\n{self._time()}"
            case "core":
                return f"%%%mzn-core: [{', '.join(message['core'])}]\n"
            case "checker":
                return _checker_report(message)
            case "statistics" if self._statistics:
                lines = [f"%%%mzn-stat: {key}={_json(value)}\n" for key, value in message["statistics"].items()]
                return message.get("text") or "".join(lines) + "%%%mzn-stat-end\n"
        return _aside(message)

    def _time(self) -> str:
        return "" if self._started is None else f"% time elapsed: {time.monotonic() - self._started:.2f} s\n"


def _aside(message: Message) -> str:
    """The text of a message that is no answer. What belongs on stderr is written there."""
    match message["type"]:
        case "comment":
            return str(message["comment"])
        case "trace" if message.get("section") == "trace_exp":
            print(describe(message["message"], set()), file=sys.stderr)
        case "trace":
            return text if isinstance(text := message["message"], str) else _json(text) + "\n"
        case "stderr":
            print(message["text"], end="", file=sys.stderr)
        case "warning" | "error":
            print(f"{message['type'].capitalize()}: {describe(message, set())}", file=sys.stderr)
    return ""


def _checker_report(message: Message) -> str:
    report = ""
    for part in message.get("messages") or [{"type": "solution", "output": message.get("output", {})}]:
        if part["type"] == "solution":
            report += _section_text(part["output"], "item")
        elif part["type"] != "status":
            report += _aside(part)
        elif part["status"] not in ("ALL_SOLUTIONS", "OPTIMAL_SOLUTION"):
            report += STATUS_LINES[part["status"]] + "\n"
    return "% Solution checker report:\n" + "".join(f"% {line}\n" for line in report.splitlines())


def _section_text(output: Message, mode: str) -> str:
    if mode == "json" and isinstance(output.get("json"), dict):
        entries = (f"  {_json(name)} : {_json(value)}" for name, value in output["json"].items())
        return "{\n" + ",\n".join(entries) + "\n}\n"
    text = str(next((output[section] for section in (mode, "raw", "dzn") if section in output), ""))
    return text if not text or text.endswith("\n") else text + "\n"


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)
