"""Hallset's MiniZinc solver configuration, generated so that it always names this installation."""

import json
import shlex
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hallset import __version__
from hallset.files import write_atomically
from hallset.resources import library_path
from translator import system

if TYPE_CHECKING:
    import minizinc

SOLVER_ID = "org.hallset.hallset"
STANDARD_FLAGS = ("-a", "-i", "-n", "-f", "-s", "-v", "-r", "-t", "-p")
EXTRA_FLAGS = {
    "--no-learning": "Search depth first, without learning clauses",
    "--no-overlap-detection": "Do not look for all-different constraints that share variables",
    "--check": "Check each solution against the FlatZinc before printing it",
}
TEXT_FLAGS = {"--without": "Switch off these members of the portfolio, separated by commas"}


def solver_command() -> list[str]:
    """How to start the fzn-hallset that belongs to this Python, whether or not it is on the PATH."""
    name = "fzn-hallset.exe" if sys.platform == "win32" else "fzn-hallset"
    script = Path(sysconfig.get_path("scripts")) / name
    if script.is_file():
        return [str(script)]
    root = str(Path(__file__).resolve().parents[2])
    start = f"import sys; sys.path.insert(0, {root!r}); from translator.cli import main; sys.exit(main())"
    return python_command("-c", start)


def replay_command(answer: Path) -> list[str]:
    """A solver that prints this file, whatever it is asked."""
    copy = "import sys; sys.stdout.buffer.write(open(sys.argv[1], 'rb').read())"
    return python_command("-I", "-c", copy, str(answer))


def python_command(*arguments: str) -> list[str]:
    """This Python, for a .msc file."""
    return [*system.LINK_KEEPER, sys.executable, *arguments]


def solver_configuration() -> dict[str, Any]:
    """Only fields that MiniZinc 2.6.4 knows: it rejects a whole file over any other."""
    command = solver_command()
    return {
        "id": SOLVER_ID,
        "name": "Hallset",
        "version": __version__,
        "description": "A solver that reasons about overlapping all-different constraints",
        "executable": command[0] if len(command) == 1 else command,
        "mznlib": str(library_path() / "hallset"),
        "tags": ["cp", "lcg", "int", "restart"],
        "stdFlags": list(STANDARD_FLAGS),
        "extraFlags": [
            *([flag, text, "bool", "false"] for flag, text in EXTRA_FLAGS.items()),
            *([flag, text, "string", ""] for flag, text in TEXT_FLAGS.items()),
        ],
        "supportsMzn": False,
        "supportsFzn": True,
        "needsSolns2Out": True,
    }


def write_configuration(folder: Path, configuration: dict[str, Any] | None = None) -> Path:
    """Write a .msc file, Hallset's unless another configuration is given."""
    content = configuration or solver_configuration()
    if configuration is None and isinstance(content["executable"], list):  # which minizinc-python cannot load
        content["executable"] = str(_write_launcher(folder, content["executable"]))
    path = folder / f"{content['id'].rpartition('.')[2]}.msc"
    write_atomically(path, json.dumps(content, indent=2, ensure_ascii=False) + "\n")
    return path


def remove_configuration(folder: Path) -> None:
    for path in (folder / "hallset.msc", _launcher(folder)):
        path.unlink(missing_ok=True)


def _launcher(folder: Path) -> Path:
    return folder.absolute() / ("hallset-launcher.bat" if sys.platform == "win32" else "hallset-launcher.sh")


def _write_launcher(folder: Path, command: list[str]) -> Path:
    path = _launcher(folder)
    if sys.platform == "win32":
        write_atomically(path, f"@{subprocess.list2cmdline(command).replace('%', '%%')} %*\r\n")
    else:
        write_atomically(path, f'#!/bin/sh\nexec {shlex.join(command)} "$@"\n')
        path.chmod(0o755)
    return path


def minizinc_solver() -> "minizinc.Solver":
    """Hallset as a solver for minizinc-python's `Instance`. It needs no `hallset register`."""
    import minizinc

    return minizinc.Solver(**solver_configuration())
