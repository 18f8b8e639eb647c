"""A FlatZinc file, as text or JSON, becomes a `FlatZinc`."""

import gc
import os
from collections.abc import Callable
from typing import BinaryIO

from translator.errors import FlatZincError
from translator.model.flatzinc import FlatZinc
from translator.reading.limits import MAX_FILE_BYTES
from translator.reading.text import read_text

_UTF8_MARK = b"\xef\xbb\xbf"
_WIDE_MARKS = (
    (b"\xff\xfe\0\0", "utf-32"),
    (b"\0\0\xfe\xff", "utf-32"),
    (b"\xff\xfe", "utf-16"),
    (b"\xfe\xff", "utf-16"),
)


def read_model(path: str, poll: Callable[[], None]) -> FlatZinc:
    """Read a file, calling `poll` every few milliseconds. Every fault is a `FlatZincError`."""
    return parse_model(_read_file(path), poll)


def parse_model(data: bytes, poll: Callable[[], None]) -> FlatZinc:
    """Read the bytes of a file. The content tells the format, whatever the file was called."""
    data = _as_utf8(data)
    collecting = gc.isenabled()
    gc.disable()  # a model has no cycles, and scanning it as it grows would double the time
    try:
        if data[:4096].lstrip().startswith(b"{"):
            from translator.reading.json_format import read_json

            return read_json(data, poll)
        return read_text(data, poll)
    finally:
        if collecting:
            gc.enable()


def _read_file(path: str) -> bytes:
    try:
        with open(path, "rb") as file:
            size = os.fstat(file.fileno()).st_size
            if size <= MAX_FILE_BYTES:
                data = file.read() if size else _read_stream(file)
                if len(data) <= MAX_FILE_BYTES:
                    return data
    except OSError as error:
        raise FlatZincError(0, f"cannot read the file: {error.strerror}") from None
    raise FlatZincError(0, f"the file is larger than the limit of {MAX_FILE_BYTES >> 30} GiB")


def _read_stream(file: BinaryIO) -> bytes:
    """Read a pipe, which states no size, up to just past the limit."""
    data = bytearray()
    while len(data) <= MAX_FILE_BYTES and (chunk := file.read(1 << 20)):
        data += chunk
    return bytes(data)


def _as_utf8(data: bytes) -> bytes:
    for mark, encoding in _WIDE_MARKS:
        if data.startswith(mark):
            try:
                data = data.decode(encoding).encode()
            except UnicodeError:
                raise FlatZincError(0, f"the file is marked as {encoding.upper()} and is not") from None
            break
    data = data.removeprefix(_UTF8_MARK)
    if b"\0" in data[:64]:
        raise FlatZincError(1, "this is not UTF-8 text: it holds zero bytes (UTF-16 needs a byte-order mark)")
    return data if b"\n" in data else data.replace(b"\r", b"\n")
