"""MiniZinc's parameter files (.mpc), such as its IDE saves, read as the flags that they stand for."""

import json
import shlex
from collections.abc import Container, Iterator
from pathlib import Path

from hallset.errors import HallsetError
from hallset.files import check_readable

# MiniZinc's other names for flags of `hallset solve`.
_SYNONYMS = {
    "--compiler-statistics": "--statistics",
    "--solver-statistics": "--statistics",
    "--verbose-compilation": "--verbose",
    "--verbose-solving": "--verbose",
    "--solver-time-limit": "--time-limit",
    "--seed": "--random-seed",
    "--all": "--all-solutions",
    "--all-solns": "--all-solutions",
    "--solution-checker": "--data",
    "--checker": "--data",
}
_FOR_THE_SOLVER = ("--backend-flags", "--fzn-flags", "--flatzinc-flags")
_FILES = ("-d", "--data", "-I", "--search-dir", "-m", "--model", "--param-file")


def expand_parameter_files(words: list[str], own_flags: Container[str], within: tuple[Path, ...] = ()) -> list[str]:
    """The command line with each parameter file replaced. A flag that is not among `own_flags` is for MiniZinc."""
    expanded = []
    for before, word in zip(["", *words], words, strict=False):
        if before == "--param-file" or (word.lower().endswith(".mpc") and not word.startswith("-")):
            path = Path(word)
            if path.resolve() in within:
                raise HallsetError(f"{path}: this parameter file includes itself")
            flags = list(_words(_read(path), path, own_flags))
            expanded += expand_parameter_files(flags, own_flags, (*within, path.resolve()))
        elif word != "--param-file":
            expanded.append(word)
    return expanded


def _read(path: Path) -> dict[str, object]:
    check_readable(path)
    try:
        settings = json.loads(path.read_bytes())  # bytes, so that any byte-order mark is understood
    except json.JSONDecodeError as error:
        raise HallsetError(f"{path}:{error.lineno}: this is not JSON: {error.msg}") from None
    except (ValueError, RecursionError):
        raise HallsetError(f"{path}: this is not JSON in UTF-8 or UTF-16") from None
    if not isinstance(settings, dict):
        raise HallsetError(f"{path}: a parameter file must hold one JSON object")
    return settings


def _words(settings: dict[str, object], path: Path, own_flags: Container[str]) -> Iterator[str]:
    for key, setting in settings.items():
        flag = key if key.startswith("-") else f"--{key}"
        flag = _SYNONYMS.get(flag, flag)
        for value in setting if isinstance(setting, list) else [setting]:
            if flag in _FOR_THE_SOLVER:
                yield from _words(_solver_settings(value, path), path, own_flags)
            elif not isinstance(value, str | int | float):
                raise HallsetError(f"{path}: {key} must be text, a number, true or false, or a list of those")
            elif value is not False:
                yield from _flag_with(flag, value, path.parent, own_flags)


def _solver_settings(value: object, path: Path) -> dict[str, object]:
    if isinstance(value, dict):
        return value
    try:
        words = shlex.split(str(value))
    except ValueError as error:
        raise HallsetError(f"{path}: in the solver's flags: {str(error).lower()}") from None
    pairs = zip(words, [*words[1:], "-"], strict=False)
    return {word: after.startswith("-") or after for word, after in pairs if word.startswith("-")}


def _flag_with(flag: str, value: str | float, folder: Path, own_flags: Container[str]) -> list[str]:
    if flag in _FILES or (flag == "--solver" and str(value).endswith(".msc")):
        value = str(folder / str(value))
    if flag in ("-m", "--model"):
        return [str(value)]
    if flag == "--param-file":
        return [flag, str(value)]
    if flag in own_flags:
        return [flag if value is True else f"{flag}={value}"]
    return [f"--minizinc-flag={word}" for word in ([flag] if value is True else [flag, value])]
