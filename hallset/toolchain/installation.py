"""Which MiniZinc runs which solver."""

import json
import os
import re
import shutil
import warnings
from contextlib import closing
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from hallset.errors import HallsetError, MissingSolverError
from hallset.toolchain import webassembly
from hallset.toolchain.configuration import SOLVER_ID, solver_configuration
from hallset.toolchain.job import HALLSET
from hallset.toolchain.node import WebAssemblyCall
from hallset.toolchain.processes import Pipeline

_WEBASSEMBLY_PEERS = {"chuffed": "org.minizinc.chuffed", "gecode": "org.minizinc.gecode_presolver"}


@dataclass(frozen=True)
class MiniZinc:
    executable: Path | None  # None is the WebAssembly build
    version: str

    def is_at_least(self, *version: int) -> bool:
        return tuple(map(int, self.version.split("."))) >= version


WEBASSEMBLY = MiniZinc(None, webassembly.MINIZINC_VERSION)


@dataclass(frozen=True)
class InstalledSolver:
    minizinc: MiniZinc
    selector: str  # for MiniZinc's --solver
    configuration: dict[str, Any]  # as `minizinc --solvers-json` gives it

    @property
    def is_hallset(self) -> bool:
        return self.selector == SOLVER_ID

    @property
    def is_gecode(self) -> bool:
        return self.selector.startswith(("org.gecode.gecode", _WEBASSEMBLY_PEERS["gecode"]))

    @property
    def version(self) -> str:
        return str(self.configuration.get("version", "unknown"))


def find_minizinc() -> MiniZinc:
    """HALLSET_MINIZINC if set (a path, or "wasm"), else the PATH, else the WebAssembly build."""
    return _find_minizinc(os.environ.get("HALLSET_MINIZINC", ""), os.environ.get("PATH", ""))


@cache
def _find_minizinc(chosen: str, _search_path: str) -> MiniZinc:
    if chosen == "wasm":
        return WEBASSEMBLY
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # the package warns when it finds no MiniZinc
            import minizinc
    except (OSError, AssertionError):  # it runs the one it finds
        raise HallsetError(f"{shutil.which('minizinc')} does not run as MiniZinc") from None
    try:
        driver = minizinc.Driver(Path(shutil.which(chosen) or chosen)) if chosen else minizinc.Driver.find()
    except minizinc.error.ConfigurationError as error:
        raise HallsetError(f"{error} Set HALLSET_MINIZINC=wasm to use the WebAssembly build.") from None
    except (OSError, AssertionError):
        raise HallsetError(f"{chosen or shutil.which('minizinc')} does not run as MiniZinc") from None
    if driver is None:
        return WEBASSEMBLY
    return MiniZinc(driver.executable.absolute(), ".".join(map(str, driver.parsed_version)))


def query(minizinc: MiniZinc, flag: str) -> Any:
    """MiniZinc's JSON answer to a flag such as --solvers-json."""
    executable = minizinc.executable
    with closing(Pipeline([str(executable), flag] if executable else WebAssemblyCall([flag]))) as pipeline:
        lines = list(pipeline.lines())
    try:
        return json.loads("".join(line for from_stderr, line in lines if not from_stderr))
    except ValueError:
        cause = " ".join(line.strip() for from_stderr, line in lines if from_stderr)
        raise HallsetError(f"minizinc {flag} failed: {cause}") from None


@cache
def _listed(minizinc: MiniZinc, _solver_path: str) -> list[dict[str, Any]]:
    return list(query(minizinc, "--solvers-json"))


def _lookup(minizinc: MiniZinc, name: str) -> InstalledSolver | None:
    solvers = _listed(minizinc, os.environ.get("MZN_SOLVER_PATH", "") if minizinc.executable else "")
    wanted, _, version = name.lower().partition("@")
    solvers = [s for s in solvers if version in ("", s["version"].lower())]
    named = [s for s in solvers if wanted in (s["id"].lower(), s["id"].lower().rpartition(".")[2], s["name"].lower())]
    for solver in named or [s for s in solvers if wanted in s.get("tags", [])]:
        if not solver.get("requiredFlags"):  # MiniZinc lists the commercial solvers whether or not they are there
            return InstalledSolver(minizinc, solver["id"] + (f"@{version}" if version else ""), solver)
    return None


def _from_file(minizinc: MiniZinc, path: Path) -> InstalledSolver:
    if not path.is_file():
        raise MissingSolverError(f"there is no solver configuration {path}")
    if minizinc.executable is None:
        raise MissingSolverError(f"{path} needs an installed MiniZinc: the WebAssembly build cannot start it")
    # MiniZinc's JSON is laxer than Python's, and only these two fields are needed.
    text = path.read_text(encoding="utf-8", errors="replace")
    version = re.search(r'"version"\s*:\s*"([^"]*)"', text)
    flags = re.search(r'"stdFlags"\s*:\s*\[([^\]]*)\]', text)
    configuration = {
        "version": version[1] if version else "unknown",
        "stdFlags": re.findall(r'"([^"]*)"', flags[1]) if flags else [],
    }
    return InstalledSolver(minizinc, str(path.absolute()), configuration)


def names_hallset(name: str) -> bool:
    """The IDE saves a solver as id@version."""
    return name.lower().partition("@")[0] in (HALLSET, SOLVER_ID)


def find_solver(name: str) -> InstalledSolver:
    """Hallset itself, a .msc file, a solver that MiniZinc lists, or Chuffed or Gecode from the WebAssembly build."""
    minizinc = find_minizinc()
    if names_hallset(name):
        return InstalledSolver(minizinc, SOLVER_ID, solver_configuration())
    if name.endswith(".msc"):
        return _from_file(minizinc, Path(name))
    found = _lookup(minizinc, name)
    if found is None and name.lower() in _WEBASSEMBLY_PEERS:
        try:
            found = _lookup(WEBASSEMBLY, _WEBASSEMBLY_PEERS[name.lower()])
        except HallsetError as error:
            raise MissingSolverError(f"MiniZinc lists no {name}, and {error}") from None
    if found is None:
        raise MissingSolverError(f"MiniZinc {minizinc.version} has no solver named {name!r}")
    return found
