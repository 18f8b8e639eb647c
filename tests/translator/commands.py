"""`fzn-hallset` as a process, and models that keep it busy."""

import os
import signal
import subprocess
import sys
from contextlib import contextmanager, suppress
from itertools import combinations

COMMAND = [sys.executable, "-P", "-m", "translator"]
PATIENCE = 60  # seconds; only a hang takes this long


class Printed:
    """What a finished run printed."""

    def __init__(self, status, stdout, stderr):
        self.status = status
        self.stdout = stdout
        self.messages = [line for line in stderr.splitlines() if "not compiled" not in line]
        lines = stdout.splitlines()
        self.statistics = dict(line.split(": ")[1].split("=") for line in lines if line.startswith("%%%mzn-stat: "))
        *self.solutions, end = "".join(f"{line}\n" for line in lines if not line.startswith("%")).split("----------\n")
        self.end = end.strip()


def solve(path, *flags):
    done = subprocess.run([*COMMAND, *flags, str(path)], capture_output=True, text=True, timeout=PATIENCE)
    return Printed(done.returncode, done.stdout, done.stderr)


@contextmanager
def running(path, *flags):
    """A verbose solver in a process group of its own, which is gone after the block."""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "bufsize": 0}
    with subprocess.Popen([*COMMAND, "-v", *flags, str(path)], start_new_session=True, **pipes) as process:
        try:
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def wait_for_log(process, text):
    assert any(text.encode() in line for line in process.stderr), f"the solver ended without logging {text!r}"


def finish(process):
    stdout, stderr = process.communicate(timeout=PATIENCE)
    return Printed(process.returncode, stdout.decode(), stderr.decode())


def pigeons(count, holes, goal):
    """Pigeons in different holes, with `top` the highest hole used. A proof takes about count! failures: the
    differences are offset, so no all-different is to be found, and learning does not help."""
    lines = [f"var {1 + i}..{holes + i}: p{i} :: output_var;" for i in range(count)]
    lines.append(f"var 1..{holes}: top :: output_var;")
    for i, j in combinations(range(count), 2):
        lines.append(f"constraint int_lin_ne([1,-1,1],[p{i},p{j},zero],{i - j});")
    lines += [f"constraint int_lin_le([1,-1],[p{i},top],{i});" for i in range(count)]
    order = ",".join(f"p{i}" for i in range(count))
    zero = "var 0..1: zero; var 0..1: z; constraint int_times(zero,zero,z); constraint int_lin_ne([1,1],[zero,z],2);"
    return "\n".join([zero, *lines, f"solve :: int_search([{order},top],input_order,indomain_min,complete) {goal};"])
