"""Child processes whose lines arrive as they are written, and which never outlive their caller."""

import contextlib
import io
import queue
import signal
import subprocess
import threading
import time
from collections.abc import Callable, Iterable, Iterator

from hallset.errors import HallsetError
from translator import system

_POLL_SECONDS = 0.02
_GRACE_SECONDS = 3.0  # to print a last solution before the next, harder signal
_BACKLOG_LINES = 1000  # beyond these the child waits, so a fast solver cannot fill our memory


def start_process(command: list[str], stdin: int) -> subprocess.Popen[bytes]:
    pipe = subprocess.PIPE
    try:
        return subprocess.Popen(command, stdin=stdin, stdout=pipe, stderr=pipe, **system.apart_from_terminal())
    except OSError as error:
        raise HallsetError(f"cannot start {command[0]}: {error.strerror}") from None


class Child:
    """One run of a command."""

    process: subprocess.Popen[bytes]

    def __init__(self, command: list[str]) -> None:
        self.command = command

    def start(self) -> None:
        self.process = start_process(self.command, subprocess.DEVNULL)

    def lines(self, from_stderr: bool) -> Iterator[bytes]:
        stream = self.process.stderr if from_stderr else self.process.stdout
        assert stream is not None
        with stream:
            yield from stream

    def pieces(self) -> Iterator[bytes]:
        """Its output as it arrives, uncut."""
        stream = self.process.stdout
        assert isinstance(stream, io.BufferedReader)
        with stream:
            yield from iter(stream.read1, b"")

    def exit_code(self) -> int | None:
        return self.process.poll()

    def stop(self, attempt: int) -> None:
        system.stop_child(self.process, attempt)

    def release(self) -> None:
        """The pipeline is done with it."""


class Pipeline:
    """A child, and perhaps a source of its input. Stopping signals the source, and lets the child finish."""

    def __init__(self, child: Child | list[str]) -> None:
        self._lines: queue.Queue[tuple[bool, str] | None] = queue.Queue(_BACKLOG_LINES)
        self._children: list[Child] = []
        self._guards: list[Callable[[], object]] = []
        self._busy_threads = 0
        self._stop_signals = 0
        self._last_signal = 0.0
        self._in_thread(self._forward, self._start(child if isinstance(child, Child) else Child(child)), False)

    def add_source(self, command: list[str], feed: Callable[[Iterable[bytes]], None]) -> None:
        """Start a command, and give its output to `feed`."""
        self._in_thread(feed, self._start(Child(command)).pieces())

    def _start(self, child: Child) -> Child:
        child.start()
        self._children.insert(0, child)
        self._guards.append(system.guard_child(child.process.pid))
        self._in_thread(self._forward, child, True)
        return child

    def _in_thread(self, work: Callable[..., None], *arguments: object) -> None:
        def run() -> None:
            try:
                work(*arguments)
            finally:
                self._lines.put(None)

        self._busy_threads += 1
        threading.Thread(target=run, daemon=True).start()

    def _forward(self, child: Child, from_stderr: bool) -> None:
        for line in child.lines(from_stderr):
            self._lines.put((from_stderr, line.decode("utf-8", "replace").replace("\r\n", "\n")))

    @property
    def stopped(self) -> bool:
        return self._stop_signals > 0

    def _running(self) -> list[Child]:
        return [child for child in self._children if child.exit_code() is None]

    def lines(self) -> Iterator[tuple[bool, str]]:
        """(from stderr?, line) until every child has ended, with an empty line whenever there is a lull."""
        while self._busy_threads or self._running():
            if self.stopped and time.monotonic() > self._last_signal + _GRACE_SECONDS:
                if self._stop_signals > 3:  # all are killed, and something they started still holds a pipe
                    return
                self._signal()
            try:
                item = self._lines.get(timeout=_POLL_SECONDS if self._busy_threads else 0.001)
            except queue.Empty:
                yield False, ""
                continue
            if item is None:
                self._busy_threads -= 1
            else:
                yield item

    def has_lost_its_reader(self) -> bool:
        """Whether the child has failed, so that its source works for nobody."""
        return any(child.exit_code() for child in self._children[1:])

    def stop(self) -> None:
        if not self.stopped:
            self._signal()

    def _signal(self) -> None:
        for child in self._running():
            if self._stop_signals > 1 or child is self._children[0]:
                child.stop(self._stop_signals)
        self._stop_signals += 1
        self._last_signal = time.monotonic()

    def exit_code(self) -> int:
        return next(filter(None, (child.exit_code() for child in self._children)), 0)

    def close(self) -> None:
        self.stop()
        for _ in self.lines():
            pass
        for end_guard, child in zip(reversed(self._guards), self._children, strict=False):
            end_guard()
            child.release()
        self._guards.clear()


@contextlib.contextmanager
def signals_set(flag: threading.Event) -> Iterator[None]:
    """Within the block, Ctrl-C, SIGTERM and a closed terminal only set `flag`. Python allows it in the main thread."""
    previous = {}
    if threading.current_thread() is threading.main_thread():
        for number in system.COMMAND_STOP_SIGNALS:
            if signal.getsignal(number) not in (signal.SIG_IGN, None):  # as under nohup
                previous[number] = signal.signal(number, lambda *_: flag.set())
    try:
        yield
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)


@contextlib.contextmanager
def deferred_interrupt() -> Iterator[Callable[[], None]]:
    """Gives a poll for compiled code, which may abort if a handler raises in it. Ctrl-C is raised from the poll."""
    signalled = threading.Event()

    def poll() -> None:
        if signalled.is_set():
            raise KeyboardInterrupt

    with signals_set(signalled):
        yield poll
    poll()
