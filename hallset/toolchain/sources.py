"""The user's files that a job reads, for a MiniZinc that cannot see our disk or cannot read them as saved."""

import codecs
import os
import re
from dataclasses import replace
from pathlib import Path

from hallset.files import check_readable
from hallset.resources import library_path
from hallset.toolchain.job import Job

# Comments and strings are matched only so that an include inside one is passed over.
_TOKEN = re.compile(r'%[^\n]*|/\*.*?\*/|\binclude\s*"((?:[^"\\\n]|\\.)*)"|"(?:[^"\\\n]|\\.)*"', re.DOTALL)
_UTF16_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)


def _would_be_misread(path: Path) -> bool:
    with path.open("rb") as file:
        start = file.read(1 << 16)
    return start.startswith((codecs.BOM_UTF8, *_UTF16_MARKS)) or (b"\r" in start and b"\n" not in start)


def _plain_bytes(path: Path) -> bytes:
    check_readable(path)
    data = path.read_bytes()
    if data.startswith(_UTF16_MARKS):
        data = data.decode("utf-16", "replace").encode("utf-8")
    return (data if b"\n" in data else data.replace(b"\r", b"\n")).removeprefix(codecs.BOM_UTF8)


def included_names(path: Path) -> list[str]:
    text = _plain_bytes(path).decode("utf-8", "replace")
    return [name for name in _TOKEN.findall(text) if name]


def _overrides(folder: Path) -> list[Path]:
    """An include folder's own decompositions. The libraries include those, so no file of the user's names them."""
    ours = [folder / path.relative_to(library_path()) for path in library_path().rglob("*.mzn")]
    paths = [*ours, *folder.glob("fzn_*.mzn"), *folder.glob("redefinitions*.mzn")]
    return sorted(path for path in paths if path.is_file())


def source_files(job: Job, overrides: bool = True) -> list[Path]:
    """The model, its data and whatever they include from outside MiniZinc's and Hallset's libraries."""
    include = [folder for folder in job.include if folder.resolve() != library_path()]
    given = [job.model, *job.data, *(path for folder in include if overrides for path in _overrides(folder))]
    found = list(dict.fromkeys(Path(os.path.abspath(path)) for path in given))
    folders = [*include, job.model.parent]
    for path in found:  # grows as it is read
        for name in included_names(path) if path.suffix.lower() == ".mzn" else []:
            for folder in (*folders, path.parent):
                candidate = Path(os.path.abspath(folder / name))
                if candidate not in found and os.path.isfile(candidate):
                    found.append(candidate)
    return found


def uses_overlapping_alldiff(job: Job) -> bool:
    models = [path for path in source_files(job) if path.suffix.lower() == ".mzn"]
    return any(Path(name).name == "overlapping_alldiff.mzn" for path in models for name in included_names(path))


def needs_plain_copies(job: Job) -> bool:
    """MiniZinc reads no byte-order mark, lone CR or extension in capitals. `pack` and `unpack` mend those."""
    capitals = any(path.suffix != path.suffix.lower() for path in (job.model, *job.data))
    return capitals or any(map(_would_be_misread, source_files(job)))


def pack(job: Job, overrides: bool = True) -> dict[Path, bytes]:
    return {path: _plain_bytes(path) for path in source_files(job, overrides)}


def unpack(job: Job, files: dict[Path, bytes], root: Path) -> Job:
    """Lay `files` out under `root` as they lay under /, so that relative includes hold, and point the job there."""

    def moved(path: Path) -> Path:
        return root.joinpath(*Path(os.path.abspath(path)).parts[1:])

    def renamed(path: Path) -> Path:
        return moved(path).with_suffix(path.suffix.lower())

    for path, content in files.items():
        moved(path).parent.mkdir(parents=True, exist_ok=True)
        moved(path).write_bytes(content)
    for path in (job.model, *job.data):
        if not renamed(path).exists():
            moved(path).rename(renamed(path))
    include = tuple(moved(folder) for folder in job.include if moved(folder).is_dir())
    return replace(job, model=renamed(job.model), data=tuple(map(renamed, job.data)), include=include)
