"""Importing this makes "hallset" a solver of CPMpy. The names in `__all__` are public; submodules are internal."""

from importlib.util import find_spec
from typing import Any

if find_spec("cpmpy") is None:
    raise ModuleNotFoundError("hallset.cpmpy needs CPMpy: pip install 'hallset[cpmpy]'", name="cpmpy")

from cpmpy import SolverLookup

from hallset.cpmpy.interface import NAME, HallsetSolver
from hallset.cpmpy.overlapping import OverlappingAllDifferent

__all__ = ["OverlappingAllDifferent"]


def _register() -> None:
    """CPMpy has no hook for plug-ins. Its first solver is its default, so ours goes last."""
    listed = SolverLookup.base_solvers

    def base_solvers(_: type) -> list[tuple[str, Any]]:
        return [*(entry for entry in listed() if entry[0] != NAME), (NAME, HallsetSolver)]

    SolverLookup.base_solvers = classmethod(base_solvers)


_register()
