"""Every call that only POSIX systems have, each with a portable fallback. No other module makes one.

A call is looked for by name, not by platform, so that tests can hide it. Imports that only one function needs are
made there, as `fzn-hallset` loads this module at every start.
"""

import os
import signal
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from subprocess import Popen


def _signals(*names: str) -> tuple[int, ...]:
    return tuple(getattr(signal, name) for name in names if hasattr(signal, name))


CAN_FORK = hasattr(os, "fork")
CAN_SIGNAL_GROUPS = hasattr(os, "killpg")  # without it, a child that is stopped has no chance to print
TIMER_SIGNAL = _signals("SIGALRM", "SIGTERM")[0]
SOLVER_STOP_SIGNALS = _signals("SIGALRM", "SIGINT", "SIGTERM", "SIGBREAK")
COMMAND_STOP_SIGNALS = _signals("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
# MiniZinc follows a link to an executable, which would take a virtual environment's Python out of it.
LINK_KEEPER = [] if sys.platform == "win32" else ["/bin/sh", "-c", 'exec "$0" "$@"']

# Waits for word that the child has ended. If we are killed outright, its input closes instead, and it ends the child.
# MiniZinc overlooks a signal that arrives while it prints, hence the repeats.
_GUARD_SCRIPT = 'read ended || for try in 1 2 3; do kill -s TERM -- "$@"; sleep 0.3; done'
_CREATE_NO_WINDOW = 0x08000000


def start_timer(seconds: float) -> None:
    """Run the handler of `TIMER_SIGNAL` after this long."""
    if hasattr(signal, "setitimer"):
        signal.setitimer(signal.ITIMER_REAL, max(seconds, 1e-6))
        return
    import _thread
    import threading

    timer = threading.Timer(min(seconds, threading.TIMEOUT_MAX), _thread.interrupt_main, [TIMER_SIGNAL])
    timer.daemon = True
    timer.start()


def hold_stop_signals(held: bool = True) -> None:
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_BLOCK if held else signal.SIG_UNBLOCK, SOLVER_STOP_SIGNALS)


def wait_for_pipes(readable: list[int], writable: list[int], seconds: float | None = None) -> bool:
    """Whether one of them became ready. Where pipes cannot be watched, this waits a moment and says yes."""
    import select

    if hasattr(select, "poll"):
        poll = select.poll()
        for descriptors, event in ((readable, select.POLLIN), (writable, select.POLLOUT)):
            for descriptor in descriptors:
                poll.register(descriptor, event)
        return bool(poll.poll(None if seconds is None else seconds * 1000))
    time.sleep(0.005)
    return True


def fork(work: Callable[[], None], forked: Callable[[int], None]) -> None:
    """Do `work` in a copy of this process, and tell `forked` its id before any stop. Only if `CAN_FORK`."""
    hold_stop_signals()  # the copy must never run our handlers
    try:
        if pid := os.fork():
            forked(pid)
            return
        try:
            for number in SOLVER_STOP_SIGNALS:  # Ctrl-C reaches the whole group, and the parent acts on it
                signal.signal(number, signal.SIG_IGN if number == signal.SIGINT else signal.SIG_DFL)
            hold_stop_signals(False)
            work()
        finally:
            os._exit(0)
    finally:
        hold_stop_signals(False)


def kill_forks(pids: list[int]) -> None:
    for pid in pids:
        with suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)
    for pid in pids:
        with suppress(ChildProcessError):
            os.waitpid(pid, 0)


def apart_from_terminal() -> dict[str, Any]:
    """Arguments for `Popen` that keep the terminal's Ctrl-C from reaching the child a second time."""
    if sys.platform == "win32":
        return {"creationflags": _CREATE_NO_WINDOW}
    return {"start_new_session": CAN_SIGNAL_GROUPS}


def stop_child(child: "Popen[bytes]", attempt: int) -> None:
    """Ask at attempt 0, insist at 1 and kill from then on. MiniZinc passes the first two on to its solver."""
    with suppress(ProcessLookupError, PermissionError):
        if CAN_SIGNAL_GROUPS:
            os.killpg(child.pid, (signal.SIGINT, signal.SIGTERM, signal.SIGKILL)[min(attempt, 2)])
        elif attempt or not _interrupt_minizinc(child.pid):
            child.terminate()


def _interrupt_minizinc(pid: int) -> bool:
    """On Windows MiniZinc listens on a named pipe, and takes a visit for Ctrl-C. Other programs have no such pipe."""
    try:
        pipe = os.open(rf"\\.\pipe\minizinc-{pid}", os.O_WRONLY)
    except OSError:
        return False
    with suppress(OSError):
        os.write(pipe, b"")
    os.close(pipe)
    return True


def guard_child(pid: int) -> Callable[[], object]:
    """See to it that the child ends even if this process is killed outright, until the result is called."""
    if not CAN_SIGNAL_GROUPS:
        return lambda: None
    from subprocess import DEVNULL, PIPE, Popen

    command = ["/bin/sh", "-c", _GUARD_SCRIPT, "guard", f"-{pid}"]
    guard = Popen(command, stdin=PIPE, stdout=DEVNULL, stderr=DEVNULL, start_new_session=True)
    return lambda: guard.communicate(b"\n")
