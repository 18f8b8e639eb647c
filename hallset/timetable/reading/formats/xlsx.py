"""What the fast workbook reader does not tell: errors, formulas with no result, zeros in front, percentages, and size.

Only a few cells are of these sorts, so they are searched for in the XML. Parsing it all takes ten times as long.
"""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree import ElementTree

from hallset.timetable.reading.formats.cells import Unreadable, clean

_NO_RESULT = Unreadable("is a formula with no saved result. Open the workbook in a spreadsheet and save it again")
_ADDRESS = re.compile(rb"""\br=["']([A-Z]+)(\d+)""")


@dataclass
class Survey:
    """Rows and columns count from 0."""

    cells: int = 0
    formatted: list[tuple[int, int, str]] = field(default_factory=list)  # with a format such as 000 or 0%
    unreadable: list[tuple[int, int, Unreadable]] = field(default_factory=list)


def survey(archive: zipfile.ZipFile) -> dict[str, Survey]:
    """For each visible sheet of an .xlsx file. Other workbooks give none."""
    parts = {name.replace("\\", "/").lower(): name for name in archive.namelist()}

    def elements(part: str, path: str) -> list[ElementTree.Element]:
        return ElementTree.fromstring(archive.read(parts[part])).findall(path) if part in parts else []

    targets = {link.get("Id"): link.get("Target", "") for link in elements("xl/_rels/workbook.xml.rels", "*")}
    codes = {code.get("numFmtId"): code.get("formatCode", "") for code in elements("xl/styles.xml", "{*}numFmts/*")}
    codes = {"9": "0%", "10": "0.00%"} | codes
    formats = [codes.get(style.get("numFmtId"), "") for style in elements("xl/styles.xml", "{*}cellXfs/*")]
    shown = {b"%d" % style: code for style, code in enumerate(formats) if re.fullmatch(r"00+|[0#.\\ ]+%", code)}
    surveys = {}
    for sheet in elements("xl/workbook.xml", "{*}sheets/*"):
        if sheet.get("state", "visible") == "visible":
            link = next(value for key, value in sheet.items() if key.endswith("}id"))
            part = posixpath.normpath(posixpath.join("/xl", targets[link])).lstrip("/").lower()
            surveys[sheet.attrib["name"]] = _survey(_plain(archive.read(parts[part])), shown)
    return surveys


def _plain(xml: bytes) -> bytes:
    """With no prefix on its tags, and an address in every cell."""
    if prefix := re.search(rb"<(\w+:)worksheet", xml[:2_000]):
        xml = xml.replace(b"<" + prefix[1], b"<").replace(b"</" + prefix[1], b"</")
    if not re.search(rb"<c(?=[ >])(?![^>]* r=)", xml):
        return xml
    row = column = 0

    def address(tag: re.Match[bytes]) -> bytes:
        nonlocal row, column
        given = re.search(rb"""\br=["']([A-Z]*)(\d+)""", tag[2])
        if tag[1] == b"row":
            row, column = int(given[2]) if given else row + 1, 0
            return tag[0]
        column = column_index(given[1]) + 1 if given else column + 1
        return tag[0] if given else b'<c r="%s%d"%s' % (_letters(column), row, tag[2])

    return re.sub(rb"<(row|c)(?=[ />])([^>]*)", address, xml)


def _letters(column: int) -> bytes:
    return _letters((column - 1) // 26) + bytes([65 + (column - 1) % 26]) if column else b""


def column_index(letters: bytes) -> int:
    return 26 * (column_index(letters[:-1]) + 1) + letters[-1] - 65 if letters else -1


def _cells(xml: bytes, pattern: bytes) -> Iterator[tuple[int, int, bytes, re.Match[bytes]]]:
    """The row, column and opening tag of each cell in which the pattern is found."""
    for match in re.finditer(pattern, xml):
        start = xml.rfind(b"<c ", 0, match.end())
        end = xml.find(b">", start)
        if start >= 0 and xml.find(b"</c>", start, match.start()) < 0 and xml[end - 1 : end] != b"/":
            if address := _ADDRESS.search(xml, start, end):
                yield int(address[2]) - 1, column_index(address[1]), xml[start:end], match


def _survey(xml: bytes, formats: dict[bytes, str]) -> Survey:
    found = Survey()
    # Cells that have a style and no value take no room, and often run to the sheet's edge.
    columns = set(re.findall(rb"""<c [^>]*?\br=["']([A-Z]+)[^>]*+(?<!/)>""", xml))
    if columns:
        last = _ADDRESS.search(xml, max(0, xml.rfind(b"<c ", 0, xml.rfind(b"</c>"))))
        found.cells = (int(last[2]) if last else 0) * (1 + max(map(column_index, columns)))
    if formats:
        for row, column, tag, style in _cells(xml, rb""" s=["'](%s)["']""" % b"|".join(formats)):
            if not re.search(rb""" t=["'][^n]""", tag):
                found.formatted.append((row, column, formats[style[1]]))
    for row, column, _, error in _cells(xml, rb""" t=["']e["'].*?(?:<v>([^<]*)|</c>|/>(?=<c |</row))"""):
        found.unreadable.append((row, column, Unreadable(f"holds the error {clean((error[1] or b'').decode())}")))
    for row, column, tag, _ in _cells(xml, rb"<f(?: [^>]*?)?(?:/>|>[^<]*</f>)\s*(?:<v\s*/>|<v></v>)?\s*</c>"):
        if not re.search(rb""" t=["']str["']""", tag):  # a formula whose saved result is empty text
            found.unreadable.append((row, column, _NO_RESULT))
    return found
