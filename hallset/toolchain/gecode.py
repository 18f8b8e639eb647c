"""Giving Gecode its real propagators, at the strength asked for."""

import re
import shutil
from pathlib import Path

from hallset.resources import library_path
from hallset.toolchain.configuration import write_configuration
from hallset.toolchain.installation import InstalledSolver, query

_ALL_DIFFERENT = "fzn_all_different_int.mzn"
# The build's own fail on an empty circuit and on negative indices, and charge a task that lasts no time.
_WRONG_IN_WEBASSEMBLY = ("fzn_circuit.mzn", "fzn_cumulative.mzn", "fzn_inverse.mzn")
_PREFIXED_IN_WEBASSEMBLY = re.compile(r"\b(?=(cumulatives|inverse_offsets)\()")
_WEBASSEMBLY_LIBRARY = "/usr/share/minizinc/gecode_presolver"  # in that build's own file system


def gecode_arguments(gecode: InstalledSolver, strength: str | None, scratch: Path) -> list[str | Path]:
    """MiniZinc's arguments that select Gecode. Files they name are written into `scratch`."""
    library = scratch / "gecode"
    library.mkdir()
    if gecode.minizinc.executable is None:
        for name in _WRONG_IN_WEBASSEMBLY:
            text = (library_path() / "gecode" / name).read_text(encoding="utf-8")
            (library / name).write_text(_PREFIXED_IN_WEBASSEMBLY.sub("gecode_", text), encoding="utf-8")
        if strength:
            _force_strength(library, "gecode_all_different_int", strength)
        return ["--solver", gecode.selector, "-G", library, "-I", _WEBASSEMBLY_LIBRARY]
    installed = _installed_library(gecode)
    if not (installed / _ALL_DIFFERENT).is_file():
        # An old library: keep its builtins and annotations. Its globals go unread, and make globals.mzn a type error.
        kept = [*installed.glob("redefinitions*.mzn"), *installed.glob("gecode.mzn")]
        for path in (*kept, *(library_path() / "gecode").iterdir()):
            shutil.copyfile(path, library / path.name)
    elif strength:
        shutil.copytree(installed, library, copy_function=shutil.copyfile, dirs_exist_ok=True)
    else:
        return ["--solver", gecode.selector]
    if strength:
        prefixed = "gecode_all_different_int" in (library / _ALL_DIFFERENT).read_text(encoding="utf-8")
        _force_strength(library, "gecode_all_different_int" if prefixed else "all_different_int", strength)
    listed = gecode.configuration
    configuration = {key: listed[key] for key in listed if key in ("name", "version", "stdFlags", "extraFlags")}
    executable = listed.get("extraInfo", {}).get("executable") or listed["executable"]
    configuration |= {"id": "org.hallset.peer.gecode", "executable": executable, "mznlib": str(library)}
    return ["--solver", write_configuration(scratch, configuration)]


def _installed_library(gecode: InstalledSolver) -> Path:
    name = str(gecode.configuration.get("extraInfo", {}).get("mznlib") or gecode.configuration["mznlib"])
    return Path(query(gecode.minizinc, "--config-dirs")["mznStdlibDir"]) / name[2:] if name[:2] == "-G" else Path(name)


def _force_strength(library: Path, propagator: str, strength: str) -> None:
    (library / _ALL_DIFFERENT).write_text(
        f"predicate {propagator}(array[int] of var int: x);\n"
        f"predicate fzn_all_different_int(array[int] of var int: x) = {propagator}(x) :: {strength};\n"
    )
