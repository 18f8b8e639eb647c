"""Hallset from Python. The names in `__all__` are public and keep working; submodules are internal."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"
__all__ = [
    "Comparison",
    "Disagreement",
    "HallsetError",
    "Result",
    "Run",
    "compare",
    "explain",
    "library_path",
    "minizinc_solver",
    "model_path",
    "solve",
]

if TYPE_CHECKING:
    from hallset.api.explaining import explain
    from hallset.api.result import Result
    from hallset.api.solving import solve
    from hallset.comparison.campaign import compare
    from hallset.comparison.findings import Disagreement, Run
    from hallset.comparison.results import Comparison
    from hallset.errors import HallsetError
    from hallset.resources import library_path, model_path
    from hallset.toolchain.configuration import minizinc_solver

# Imported on first use, so that a command pays only for what it needs.
_HOMES = {
    "Comparison": "comparison.results",
    "Disagreement": "comparison.findings",
    "HallsetError": "errors",
    "Result": "api.result",
    "Run": "comparison.findings",
    "compare": "comparison.campaign",
    "explain": "api.explaining",
    "library_path": "resources",
    "minizinc_solver": "toolchain.configuration",
    "model_path": "resources",
    "solve": "api.solving",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'hallset' has no attribute {name!r}")
    return getattr(import_module(f"hallset.{_HOMES[name]}"), name)
