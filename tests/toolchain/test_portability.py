"""With the calls that Windows lacks hidden from every Python process. This is no test of a real Windows or macOS."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from hallset.commands.register import default_user_folder

POSIX_ONLY = {
    "os": "fork forkpty killpg setsid setpgid getpgid nice uname mkfifo wait4 sched_getaffinity sysconf",
    "signal": "SIGALRM SIGHUP SIGKILL SIGPIPE SIGCHLD SIGUSR1 SIG_BLOCK ITIMER_REAL setitimer alarm pthread_sigmask",
    "select": "poll epoll",
}
HIDING = f"""
import os, select, signal, sys
import subprocess  # the standard library here is the POSIX one, and keeps what it needs

for module, names in {POSIX_ONLY!r}.items():
    for name in names.split():
        vars(sys.modules[module]).pop(name, None)
sys.modules["fcntl"] = sys.modules["resource"] = None


def sockets_only(*_):
    raise OSError("not a socket")


select.select = sockets_only
"""
ROOT = Path(__file__).resolve().parents[2]
BILLIONS = "var 1..1000000000000: x :: output_var; solve satisfy;"


@pytest.fixture
def without_posix(write, tmp_path):
    hider = write("hider/sitecustomize.py", HIDING).parent
    path = os.pathsep.join(filter(None, [str(hider), os.environ.get("PYTHONPATH")]))

    def python(*arguments):
        environment = os.environ | {"PYTHONPATH": path, "NUMPY_MADVISE_HUGEPAGE": "0"}  # or on Linux it asks os.uname
        command = [sys.executable, *map(str, arguments)]
        done = subprocess.run(command, env=environment, cwd=tmp_path, capture_output=True, text=True, timeout=120)
        assert done.returncode == 0 and "Traceback" not in done.stderr, done.stderr
        return done

    assert python("-c", "import os; print(hasattr(os, 'fork'))").stdout == "False\n"
    return python


def test_no_other_module_names_a_posix_call():
    names = [rf"{module}\.{name}\b" for module, listed in POSIX_ONLY.items() for name in listed.split()]
    pattern = re.compile("|".join([*names, r"import (fcntl|resource|select)\b", "start_new_session", "/bin/sh"]))
    sources = [path for folder in ("hallset", "translator", "propagator") for path in (ROOT / folder).rglob("*.py")]
    naming = {path.relative_to(ROOT).as_posix() for path in sources if pattern.search(path.read_text("utf-8"))}
    assert naming == {"translator/system.py", "hallset/toolchain/configuration.py"}  # the second writes a launcher


def test_a_time_limit_ends_a_search_and_a_stalled_load(without_posix, write):
    searched = without_posix("-m", "translator", "-a", "-t", "300", write("model.fzn", BILLIONS))
    assert searched.stdout.endswith(("----------\n", "=====UNKNOWN=====\n"))
    stalled = (
        "import translator.reading, translator.cli\n"
        "def forever(_, poll):\n"
        "    while True: poll()\n"
        "translator.reading.read_model = forever\n"
        "translator.cli.main()"
    )
    assert without_posix("-c", stalled, "-t", "300", "model.fzn").stdout == "=====UNKNOWN=====\n"


def test_a_portfolio_becomes_one_process(without_posix, write):
    done = without_posix("-m", "translator", "-p", "2", write("m.fzn", "var 1..9: x :: output_var; solve maximize x;"))
    assert done.stdout == "x = 9;\n----------\n==========\n" and "runs in one process" in done.stderr


def test_solving_stopping_registering_and_timetabling(every_minizinc, without_posix, write, tmp_path):
    write("best.mzn", "var 1..9: x; solve :: int_search([x], input_order, indomain_min) maximize x;")
    write("long.mzn", "array[1..9] of var 1..99: x; solve :: int_search(x, input_order, indomain_min) maximize sum(x);")
    write("exams.csv", "student,exam\nAnn,Art\nAnn,Maths\n")
    commands = ["solve best.mzn -t 99000", "solve long.mzn -n 1", "register --dir .", "timetable exams.csv --periods 2"]
    script = f"from hallset.cli import main\nfor command in {commands!r}: assert main(command.split()) == 0"
    output = without_posix("-c", script).stdout
    assert output.startswith("x = 9;\n----------\n==========\nx = [1, 1, 1, 1, 1, 1, 1, 1, 1];\n----------\nWrote")
    assert (tmp_path / "hallset.msc").is_file() and "Period 2" in output


def test_windows_registers_in_the_roaming_profile(monkeypatch, tmp_path):
    monkeypatch.setenv("APPDATA", str(tmp_path))
    assert default_user_folder("win32") == tmp_path / "MiniZinc" / "solvers"
    assert default_user_folder("darwin") == Path.home() / ".minizinc" / "solvers"
