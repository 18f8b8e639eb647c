"""Rows as a CSV file or a workbook, with no cell that a spreadsheet would run."""

import io
import re
import zipfile
from collections.abc import Iterator, Mapping
from html import escape
from string import ascii_uppercase

from hallset.timetable.reading.formats.cells import FORMULA_STARTS

Rows = list[list[str | int]]  # the first holds the headings

MAX_SHEET_ROWS = 1_000_000
MAX_CELL_CHARACTERS = 32_767

_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPES = "application/vnd.openxmlformats-"
# Style 1 is the format for text, so that a cell stays text when edited too. Style 2 is bold.
_STYLES = (
    f'<styleSheet {_MAIN}><fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>'
    '<font><b/><sz val="11"/><name val="Calibri"/></font></fonts><fills count="2">'
    '<fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>'
    '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>'
    '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs><cellXfs count="3">'
    '<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>'
    '<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>'
    '<xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1"/></cellXfs>'
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
)


def as_csv(rows: Rows) -> str:
    return "".join(",".join(map(_csv_cell, row)) + "\n" for row in rows)


def _csv_cell(value: str | int) -> str:
    text = str(value)
    if text.startswith(FORMULA_STARTS):
        text = "'" + text
    # The csv module would leave a semicolon bare, and half the world's spreadsheets start a new cell there.
    return '"' + text.replace('"', '""') + '"' if re.search('[",;]', text) else text


def as_xlsx(sheets: Mapping[str, Rows]) -> bytes:
    """Written out here, because openpyxl takes half a minute over a university's million cells."""
    strings: dict[str, int] = {}
    pages = {
        title if part == 1 else f"{title} {part}": "".join(_sheet([header, *rows[at : at + MAX_SHEET_ROWS]], strings))
        for title, (header, *rows) in sheets.items()
        for part, at in enumerate(range(0, len(rows) or 1, MAX_SHEET_ROWS), 1)
    }
    parts = {f"worksheets/sheet{number}.xml": ("worksheet", xml) for number, xml in enumerate(pages.values(), 1)}
    parts["sharedStrings.xml"] = "sharedStrings", f"<sst {_MAIN}>{''.join(map(_string, strings))}</sst>"
    parts["styles.xml"] = "styles", _STYLES
    links = _links([(kind, name) for name, (kind, _) in parts.items()])
    parts["workbook.xml"] = "sheet.main", _workbook(list(pages))
    types = "".join(
        f'<Override PartName="/xl/{name}" ContentType="{_TYPES}officedocument.spreadsheetml.{kind}+xml"/>'
        for name, (kind, _) in parts.items()
    )
    files = {
        "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        f'<Default Extension="rels" ContentType="{_TYPES}package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{types}</Types>',
        "_rels/.rels": _links([("officeDocument", "xl/workbook.xml")]),
        "xl/_rels/workbook.xml.rels": links,
    } | {f"xl/{name}": xml for name, (_, xml) in parts.items()}
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        for name, xml in files.items():
            archive.writestr(name, '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n' + xml)
    return stream.getvalue()


def _links(targets: list[tuple[str, str]]) -> str:
    links = (
        f'<Relationship Id="rId{number}" Type="{_RELATIONS}/{kind}" Target="{name}"/>'
        for number, (kind, name) in enumerate(targets, 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{"".join(links)}</Relationships>'


def _workbook(titles: list[str]) -> str:
    """Each sheet's headings are printed on every page."""
    sheets = (f'<sheet name="{title}" sheetId="{n}" r:id="rId{n}"/>' for n, title in enumerate(titles, 1))
    headings = (
        f"""<definedName name="_xlnm.Print_Titles" localSheetId="{n}">'{title}'!$1:$1</definedName>"""
        for n, title in enumerate(titles)
    )
    return (
        f'<workbook {_MAIN} xmlns:r="{_RELATIONS}"><bookViews><workbookView/></bookViews>'
        f"<sheets>{''.join(sheets)}</sheets><definedNames>{''.join(headings)}</definedNames></workbook>"
    )


def _string(text: str) -> str:
    # A spreadsheet reads _x0041_ as a character's code, unless the first mark is itself written so.
    text = re.sub(r"_(?=x[\dA-Fa-f]{4}_)", "_x005F_", text[:MAX_CELL_CHARACTERS])
    return f'<si><t xml:space="preserve">{escape(text, quote=False)}</t></si>'


def _sheet(rows: Rows, strings: dict[str, int]) -> Iterator[str]:
    letters = ascii_uppercase[: len(rows[0])]
    yield f'<worksheet {_MAIN}><dimension ref="A1:{letters[-1]}{len(rows)}"/><sheetViews><sheetView workbookViewId="0">'
    yield '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><cols>'
    for number, values in enumerate(zip(*rows, strict=True), 1):
        width = min(100, 3 + max(len(str(value)) for value in set(values)))
        yield f'<col min="{number}" max="{number}" width="{width}" customWidth="1"/>'
    yield "</cols><sheetData>"
    for number, row in enumerate(rows, 1):
        style = 2 if number == 1 else 1
        cells = [
            f'<c r="{letter}{number}"><v>{value}</v></c>'
            if isinstance(value, int)
            else f'<c r="{letter}{number}" s="{style}" t="s"><v>{strings.setdefault(value, len(strings))}</v></c>'
            for letter, value in zip(letters, row, strict=True)
            if value != ""
        ]
        yield f'<row r="{number}">{"".join(cells)}</row>'
    yield "</sheetData></worksheet>"
