"""Calls to the WebAssembly build. Node.js takes seconds to compile it, so a process that is done is kept for the next.

webassembly.cjs is the other end, and describes the protocol.
"""

import atexit
import contextlib
import itertools
import json
import os
import subprocess
import threading
from collections.abc import Iterable, Iterator
from pathlib import Path

from hallset.toolchain import webassembly
from hallset.toolchain.processes import Child, start_process

START_SOLVER = "start-solver"
_ROOT = "/minizinc/"  # where the build keeps the files it is given
_END_OF_INPUT = b"\0"
_EXIT_CODES = {b"\x000\n": 0, b"\x001\n": 1}  # each ends a call's output
_IDLE_SECONDS = 30.0


def _inner(path: Path) -> str:
    return Path(os.path.abspath(path)).as_posix().lstrip("/")


def inner_path(path: Path) -> str:
    """The name by which the build knows one of our files."""
    return _ROOT + _inner(path)


class _IdleProcesses:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._timers: dict[subprocess.Popen[bytes], threading.Timer] = {}
        atexit.register(lambda: list(map(self._retire, list(self._timers))))

    def take(self, command: list[str]) -> subprocess.Popen[bytes] | None:
        with self._lock:
            for process in self._timers:
                if process.args == command and process.poll() is None:
                    self._timers.pop(process).cancel()
                    return process
        return None

    def keep(self, process: subprocess.Popen[bytes]) -> None:
        with self._lock:
            timer = self._timers[process] = threading.Timer(_IDLE_SECONDS, self._retire, [process])
            timer.daemon = True
            timer.start()

    def _retire(self, process: subprocess.Popen[bytes]) -> None:
        with self._lock:
            if self._timers.pop(process, None):
                _end(process)


def _end(process: subprocess.Popen[bytes]) -> None:
    with contextlib.suppress(OSError), process:
        process.terminate()


_idle = _IdleProcesses()


class WebAssemblyCall(Child):
    """The equivalent of `minizinc --json-stream ARGS`, which sees only `inputs` and hands back only `outputs`.

    It cannot start an outside solver. It saves `flatzinc`, sends a `START_SOLVER` message, and waits to be fed.
    """

    def __init__(
        self,
        args: list[str | Path],
        inputs: Iterable[Path] = (),
        outputs: Iterable[Path] = (),
        flatzinc: Path | None = None,
    ) -> None:
        super().__init__(webassembly.node_command())
        self._request = {
            "args": [inner_path(arg) if isinstance(arg, Path) else arg for arg in args],
            "inputs": {_inner(path): os.path.abspath(path) for path in inputs},
            "outputs": {_inner(path): os.path.abspath(path) for path in outputs},
            "flatzinc": flatzinc and os.path.abspath(flatzinc),
        }
        self._ended_streams: dict[bool, int] = {}
        self._signalled = False

    def start(self) -> None:
        self.process = _idle.take(self.command) or start_process(self.command, subprocess.PIPE)
        self._write([json.dumps(self._request).encode() + b"\n"])

    def feed(self, pieces: Iterable[bytes]) -> None:
        """Write all of the outside solver's output."""
        self._write(itertools.chain(pieces, [_END_OF_INPUT]))

    def _write(self, pieces: Iterable[bytes]) -> None:
        assert self.process.stdin is not None
        with contextlib.suppress(OSError):  # it has ended, and its exit code tells why
            for piece in pieces:
                self.process.stdin.write(piece)
                self.process.stdin.flush()

    def lines(self, from_stderr: bool) -> Iterator[bytes]:
        for line in (self.process.stderr if from_stderr else self.process.stdout) or ():
            code = _EXIT_CODES.get(line[-3:])
            if text := line if code is None else line[:-3]:
                yield text
            if code is not None:
                self._ended_streams[from_stderr] = code
                return

    def exit_code(self) -> int | None:
        return self._ended_streams[False] if len(self._ended_streams) == 2 else self.process.poll()

    def stop(self, attempt: int) -> None:
        self._signalled = True
        super().stop(attempt)

    def release(self) -> None:
        if len(self._ended_streams) == 2 and not self._signalled:
            _idle.keep(self.process)
        else:
            _end(self.process)
