"""Reading the lines of `minizinc --json-stream`."""

import json
import re
from typing import Any

Message = dict[str, Any]


def parse_line(from_stderr: bool, line: str) -> Message:
    """MiniZinc's own message, or one of type "stderr" or "comment" for plain text."""
    if from_stderr:
        return {"type": "stderr", "text": line}
    try:
        message = json.loads(line, strict=False)
    except ValueError:
        message = None
    return message if isinstance(message, dict) and "type" in message else {"type": "comment", "comment": line}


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
