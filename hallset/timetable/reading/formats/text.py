"""From the bytes of a user's file to clean text."""

import codecs
import re
from pathlib import Path

from hallset.errors import HallsetError
from hallset.timetable.reading.formats.cells import clean, quoted
from hallset.timetable.reading.options import Reading

MAX_FILE_BYTES = 100_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Western European text has neither unassigned bytes nor whole words of accented letters.
_NOT_WESTERN = re.compile(rb"[\x81\x8d\x8f\x90\x9d]|[\xc0-\xff][\x80-\x9f\xa1-\xff]{3}|[\x80-\x8c\xa1-\xff]{4}")
_UTF8_LETTER = re.compile(rb"\xc3[\xa1-\xbf]")
_CODE_PAGE_ADVICE = 'Save it as "CSV UTF-8", or name its code page, as in --code-page cp1251'


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as stream:
            data = stream.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise HallsetError(f"cannot read {path}: {error.strerror}") from None
    if len(data) > MAX_FILE_BYTES:
        raise HallsetError(f"{path}: larger than the limit of {MAX_FILE_BYTES // 1_000_000} MB")
    return data


def decode(path: Path, data: bytes, reading: Reading) -> str:
    """The file's text, with every line ending in a line feed."""
    encoding = _unicode_encoding(data) or reading.code_page or _guess_code_page(path, data, reading)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        row = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise HallsetError(f'{path}, row {row}: this is not {encoding} text. Save it as "CSV UTF-8"') from None
    except (LookupError, UnicodeError):
        raise HallsetError(f"--code-page: {encoding} is not a known code page; try cp1250, cp1251 or cp1252") from None
    text = text.removeprefix("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise HallsetError(f"{path}: not a text file. Save it as CSV or .xlsx")
    if "\r" in text:
        text = re.sub(r"\r+\n|\r", "\n", text)
    return text.removesuffix("\n") + "\n"


def _unicode_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > 4 * min(even, odd) + 2:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _guess_code_page(path: Path, data: bytes, reading: Reading) -> str:
    if b"\0" in data.rstrip(b"\0"):
        return "latin-1"  # not text at all, which the caller reports
    accented = [(row, line) for row, line in enumerate(data.splitlines(), 1) if not line.isascii()]
    for row, line in accented:
        if _NOT_WESTERN.search(line):
            raise HallsetError(f"{path}, row {row}: neither UTF-8 nor Western European text. {_CODE_PAGE_ADVICE}")
    for row, line in accented:
        if _unicode_encoding(line) == "utf-8":
            raise HallsetError(f"{path}, row {row}: this row is UTF-8 and others are not. {_CODE_PAGE_ADVICE}")
        if _UTF8_LETTER.search(line):
            raise HallsetError(f"{path}, row {row}: only part of this row is UTF-8. {_CODE_PAGE_ADVICE}")
    row, line = accented[0]
    reading.warn(
        f"{path} is not UTF-8, so it was read as Windows-1252, which makes row {row} "
        f"{quoted(clean(line.decode('cp1252')))}. If that is wrong, give --code-page, as in --code-page cp1250"
    )
    return "cp1252"
