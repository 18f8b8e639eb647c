"""Writing a file so that it is either whole or untouched."""

import os
import secrets
import shutil
from pathlib import Path

import platformdirs

from hallset.errors import HallsetError


def write_atomically(path: Path, content: str | bytes) -> None:
    """Replace `path` in one step. Text is written as UTF-8 with its line ends as given."""
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    try:
        if path.exists() and not path.is_file():  # a pipe or a device cannot be replaced
            path.write_bytes(data)
        else:
            _replace(path.resolve(), data)
    except OSError as error:
        raise HallsetError(f"cannot write {path}: {error.strerror}") from None


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".hallset-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def check_writable(path: Path) -> None:
    """Refuse now an output that would fail after a long solve."""
    if path.is_dir():
        raise HallsetError(f"cannot write {path}: it is a folder")
    if path.exists() and not path.is_file():
        return
    folder = path.resolve().parent
    if not folder.is_dir():
        raise HallsetError(f"cannot write {path}: there is no folder {path.parent}")
    if not os.access(folder, os.W_OK):
        raise HallsetError(f"cannot write {path}: permission denied")


def check_readable(path: Path) -> None:
    try:
        path.open("rb").close()
    except OSError as error:
        raise HallsetError(f"cannot read {path}: {error.strerror}") from None


def cache_folder(name: str) -> Path:
    """A folder in the user's cache, which HALLSET_CACHE moves. It is made if need be."""
    folder = Path(os.environ.get("HALLSET_CACHE") or platformdirs.user_cache_dir("hallset")).absolute() / name
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise HallsetError(f"cannot make {folder}: {error.strerror}; set HALLSET_CACHE to another folder") from None
    return folder
