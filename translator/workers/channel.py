"""Messages between the main process and a worker, over a pair of pipes."""

import marshal
import os
from typing import Any

Message = tuple[Any, ...]  # a kind, then plain data

# From a worker.
READY = "ready"  # warnings, notes, units of floats
SOLUTION = "solution"  # shown values, objective, snapshot
STATISTICS = "statistics"  # the engine's figures
ENDED = "ended"  # whether the search was exhaustive
FAULT = "fault"  # line, cause
# To a worker.
BEST = "best"  # objective, snapshot
# Either way.
LEARNT = "learnt"  # bounds and clauses, as an Exchange writes them

_HEADER = 8
_READ_SIZE = 1 << 16


class Channel:
    """One end. Reading never blocks, and a message cut short by the sender's death is never delivered."""

    def __init__(self, incoming: int, outgoing: int) -> None:
        self.incoming = incoming
        self.outgoing = outgoing
        self.is_open = True
        self.unsent = bytearray()
        self._unread = bytearray()
        os.set_blocking(incoming, False)

    def send(self, *message: object) -> None:
        body = marshal.dumps(message)  # type: ignore[arg-type, unused-ignore]
        self.unsent += len(body).to_bytes(_HEADER, "little") + body
        self.flush()

    def flush(self) -> None:
        try:
            while self.unsent:
                del self.unsent[: os.write(self.outgoing, self.unsent)]
        except BlockingIOError:
            pass
        except BrokenPipeError:
            self.unsent.clear()  # `receive` will notice, after it has read the other side's last words

    def receive(self) -> list[Message]:
        try:
            while self.is_open:
                data = os.read(self.incoming, _READ_SIZE)
                self._unread += data
                self.is_open = bool(data)
                if len(data) < _READ_SIZE:
                    break
        except BlockingIOError:
            pass
        messages = []
        while len(self._unread) >= (end := _HEADER + int.from_bytes(self._unread[:_HEADER], "little")):
            messages.append(marshal.loads(self._unread[_HEADER:end]))
            del self._unread[:end]
        return messages

    def close(self) -> None:
        os.close(self.incoming)
        os.close(self.outgoing)


def connected_pair() -> tuple[Channel, Channel]:
    """The main process's end, whose writes never block either, and the worker's."""
    up, down = os.pipe(), os.pipe()
    os.set_blocking(down[1], False)
    return Channel(up[0], down[1]), Channel(down[0], up[1])
