"""A caller's model, data and settings as a job."""

import os
import re
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from enum import Enum
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from hallset.api.data import Data
from hallset.errors import HallsetError
from hallset.toolchain.job import Job
from hallset.toolchain.sources import included_names

FileName = str | os.PathLike[str]
DataSource = FileName | Mapping[str, Any]
AnyData = DataSource | Sequence[DataSource] | None

# Files of ours stand in for `text` and `data`, and messages call them by those names.
_STEM = "hallset-given-"
_OUR_FILE = re.compile(rf"{_STEM}(text|data)\.(?:mzn|json|dzn(?::\d+)?)")


@dataclass(frozen=True)
class Inputs:
    job: Job
    enums: list[type[Enum]]
    folder: Path

    def as_given(self, message: str) -> str:
        for folder in (self.folder, Path(os.path.relpath(self.folder)), Path(*self.folder.parts[1:])):
            message = message.replace(os.path.join(folder, _STEM), _STEM)
        return _OUR_FILE.sub(r"\1", message)


@contextmanager
def open_inputs(model: FileName | None, data: AnyData, text: str | None, seconds: Any, seed: Any) -> Iterator[Inputs]:
    if (model is None) == (text is None):
        raise HallsetError("give either the path of a model, or the model itself as text=")
    if seconds is not None and (isinstance(seconds, bool) or not isinstance(seconds, Real)):
        raise HallsetError(f"seconds must be a number, not {seconds!r}")
    paths, values = [], Data()
    for source in [] if data is None else data if isinstance(data, list | tuple) else [data]:
        if isinstance(source, Mapping):
            values.add(source)
        else:
            paths.append(_path(source, "data must be a path, a dict, or a list of those"))
    with tempfile.TemporaryDirectory(prefix="hallset-") as scratch:
        folder = Path(scratch).resolve()
        paths += [_written(folder, f"data{suffix}", content) for suffix, content in values.files().items()]
        if text is None:
            path = _path(model, "model must be a path; the model itself goes in text=")
        else:
            path = _written(folder, "text.mzn", text)
        includes_own_files = text is not None and any(map(os.path.isfile, included_names(path)))
        job = Job(
            path,
            tuple(paths),
            seconds=None if seconds is None else float(seconds),
            seed=whole_number("seed", seed),
            include=(Path.cwd(),) if includes_own_files else (),
        )
        inputs = Inputs(job, list(values.enums), folder)
        try:
            yield inputs
        except HallsetError as error:
            error.args = (inputs.as_given(str(error)),)
            raise


def whole_number(name: str, number: Any, allowed: range | None = None) -> int | None:
    if number is None:
        return None
    if isinstance(number, bool) or not isinstance(number, Integral) or (allowed and int(number) not in allowed):
        limits = f" from {allowed[0]} to {allowed[-1]}" if allowed else ""
        raise HallsetError(f"{name} must be a whole number{limits}, not {number!r}")
    return int(number)


def _path(name: Any, complaint: str) -> Path:
    spelt = os.fspath(name) if isinstance(name, os.PathLike) else name
    if not isinstance(spelt, str) or "\0" in spelt or (re.search("[;\n]", spelt) and not os.path.isfile(spelt)):
        raise HallsetError(complaint)
    return Path(spelt)


def _written(folder: Path, name: str, content: Any) -> Path:
    if not isinstance(content, str):
        raise HallsetError(f"text must be a string, not a {type(content).__name__}")
    path = folder / f"{_STEM}{name}"
    path.write_bytes(content.encode("utf-8", "replace"))
    return path
