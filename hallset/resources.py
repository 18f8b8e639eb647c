"""Where the MiniZinc library and the models are: inside the package when installed, beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent


def _folder(name: str) -> Path:
    packaged = _PACKAGE / name
    return packaged if packaged.is_dir() else _PACKAGE.parent / name


def library_path() -> Path:
    """The folder that holds overlapping_alldiff.mzn, for MiniZinc's -I."""
    return _folder("mzn_lib")


def model_path(name: str) -> Path:
    """One of the models or data files that come with Hallset."""
    return _folder("models") / name
