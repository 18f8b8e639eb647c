"""Child processes whose lines arrive as they are written, and which never outlive their caller."""

import contextlib
import os
import queue
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from typing import IO

from hallset.errors import HallsetError

_POLL_SECONDS = 0.02
_GRACE_SECONDS = 3.0  # to print a last solution before the next, harder signal
_BACKLOG_LINES = 1000  # beyond these the child waits, so a fast solver cannot fill our memory
# Waits for word that the children have ended. If we are killed outright, its input closes instead, and it ends them.
# MiniZinc overlooks a signal that arrives while it prints, hence the repeats.
_GUARD_SCRIPT = 'read ended || for try in 1 2 3; do kill -s TERM -- "$@"; sleep 0.3; done'


class Pipeline:
    """Commands joined by pipes. Stopping signals the first; the others finish what it wrote."""

    def __init__(self, *commands: list[str]) -> None:
        self._lines: queue.Queue[tuple[bool, str] | None] = queue.Queue(_BACKLOG_LINES)
        self._processes: list[subprocess.Popen[bytes]] = []
        self._guard: subprocess.Popen[bytes] | None = None
        self._open_streams = 0
        self._stop_signals = 0
        self._last_signal = 0.0
        upstream: IO[bytes] | None = None
        for command in commands:
            try:
                # A session of its own keeps the terminal's Ctrl-C from reaching the child a second time.
                process = subprocess.Popen(
                    command,
                    stdin=upstream or subprocess.DEVNULL,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.PIPE,
                    start_new_session=True,
                )
            except OSError as error:
                self.close()
                raise HallsetError(f"cannot start {command[0]}: {error.strerror}") from None
            finally:
                if upstream:
                    upstream.close()
            self._processes.append(process)
            self._watch(process.stderr, is_error=True)
            upstream = process.stdout
        self._watch(upstream, is_error=False)
        if sys.platform != "win32":
            groups = [f"-{process.pid}" for process in self._processes]
            self._guard = subprocess.Popen(
                ["/bin/sh", "-c", _GUARD_SCRIPT, "guard", *groups],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )

    def _watch(self, stream: IO[bytes] | None, is_error: bool) -> None:
        def forward(source: IO[bytes]) -> None:
            with source:
                for line in source:
                    self._lines.put((is_error, line.decode("utf-8", "replace")))
            self._lines.put(None)

        self._open_streams += 1
        threading.Thread(target=forward, args=(stream,), daemon=True).start()

    @property
    def stopped(self) -> bool:
        return self._stop_signals > 0

    def lines(self) -> Iterator[tuple[bool, str]]:
        """(from stderr?, line) until every process has ended, with an empty line whenever there is a lull."""
        while self._open_streams or any(process.poll() is None for process in self._processes):
            if self.stopped and time.monotonic() > self._last_signal + _GRACE_SECONDS:
                if self._stop_signals > 3:  # all are killed, and something they started still holds a pipe
                    return
                self._signal()
            try:
                item = self._lines.get(timeout=_POLL_SECONDS if self._open_streams else 0.001)
            except queue.Empty:
                yield False, ""
                continue
            if item is None:
                self._open_streams -= 1
            else:
                yield item

    def stop(self) -> None:
        if not self.stopped:
            self._signal()

    def _signal(self) -> None:
        """SIGINT, then SIGTERM, which MiniZinc both passes on to its solver; SIGKILL only when those fail."""
        running = [process for process in self._processes if process.poll() is None]
        for process in running if self._stop_signals > 1 else set(running) & set(self._processes[:1]):
            if sys.platform == "win32":
                process.kill()
            else:
                with contextlib.suppress(ProcessLookupError, PermissionError):
                    os.killpg(process.pid, (signal.SIGINT, signal.SIGTERM, signal.SIGKILL)[min(self._stop_signals, 2)])
        self._stop_signals += 1
        self._last_signal = time.monotonic()

    def exit_code(self) -> int:
        return next((process.returncode for process in self._processes if process.returncode), 0)

    def close(self) -> None:
        self.stop()
        for _ in self.lines():
            pass
        if self._guard:
            self._guard.communicate(b"\n")
            self._guard = None


@contextlib.contextmanager
def signals_set(flag: threading.Event) -> Iterator[None]:
    """Within the block, Ctrl-C, SIGTERM and a closed terminal only set `flag`. Python allows it in the main thread."""
    numbers = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]
    previous = {}
    if threading.current_thread() is threading.main_thread():
        for number in numbers:
            if signal.getsignal(number) not in (signal.SIG_IGN, None):  # as under nohup
                previous[number] = signal.signal(number, lambda *_: flag.set())
    try:
        yield
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)


@contextlib.contextmanager
def deferred_interrupt() -> Iterator[Callable[[], None]]:
    """Gives a pulse for compiled code, which may abort if a handler raises in it. Ctrl-C is raised from the pulse."""
    signalled = threading.Event()

    def pulse() -> None:
        if signalled.is_set():
            raise KeyboardInterrupt

    with signals_set(signalled):
        yield pulse
    pulse()
