"""OpenDocument spreadsheets. Read from their XML, since fastexcel does not report merged cells."""

import re
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element, iterparse

from connectors.errors import InputError
from connectors.files.grid import Grid, Merge, check_size
from connectors.files.sheets import chosen_grids
from connectors.files.typed_cells import clock_text, number_text, typed_rows
from connectors.source import Source

_TABLE, _OFFICE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text")
)
_PERIOD = re.compile(r"(-)?P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def read_ods(archive: zipfile.ZipFile, where: str, source: Source) -> list[Grid]:
    manifest = "META-INF/manifest.xml"
    if manifest in archive.namelist() and b"encryption-data" in archive.read(manifest):
        raise InputError(where, "The workbook has a password.", "Save a copy without one.")
    return chosen_grids(list(_sheets(archive, where)), source, where)


def _sheets(archive: zipfile.ZipFile, where: str) -> Iterator[Grid]:
    rows: list[list[str | None]] = []
    merges: list[Merge] = []
    height = 0
    with archive.open("content.xml") as content:
        for _, element in iterparse(content):
            if element.tag == f"{_TABLE}table-row":
                repeats = _count(element, "rows-repeated")
                # A million empty rows and a thousand empty columns usually close a sheet.
                if cells := _cells(element, height + 1, merges, where):
                    check_size(height + repeats, len(cells), where)
                    rows += [[]] * (height - len(rows)) + [cells] * repeats
                height += repeats
                element.clear()
            elif element.tag == f"{_TABLE}table":
                yield typed_rows(rows, element.get(f"{_TABLE}name", ""), merges, where)
                rows, merges, height = [], [], 0
                element.clear()


def _count(element: Element, name: str) -> int:
    return int(element.get(f"{_TABLE}number-{name}", 1))


def _cells(row: Element, number: int, merges: list[Merge], where: str) -> list[str | None]:
    cells: list[str | None] = []
    width = 0
    for cell in row:
        repeats = _count(cell, "columns-repeated")
        if cell.tag == f"{_TABLE}table-cell" and (value := _value(cell)):
            check_size(1, width + repeats, where)
            cells += [None] * (width - len(cells))
            cells += [value] * repeats
            down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
            if down * across > 1:
                lefts = range(width, width + repeats)
                merges += [Merge(number, number + down - 1, left, left + across - 1) for left in lefts]
        width += repeats
    return cells


def _value(cell: Element) -> str:
    if (number := cell.get(f"{_OFFICE}value")) is not None:
        shown = cell.findtext(f"{_TEXT}p", "")
        return "" if shown.startswith(("#", "Err:")) and shown.strip("#") else number_text(float(number))
    if day := cell.get(f"{_OFFICE}date-value"):
        return day.replace("T", " ") if "T" in day else f"{day} 00:00:00"
    if period := _PERIOD.fullmatch(cell.get(f"{_OFFICE}time-value", "")):
        days, hours, minutes, seconds = (float(part or 0) for part in period.groups()[1:])
        return clock_text((-1 if period[1] else 1) * (((days * 24 + hours) * 60 + minutes) * 60 + seconds))
    return cell.get(f"{_OFFICE}boolean-value") or "\n".join(map(_text, cell.iterfind(f"{_TEXT}p")))


def _text(element: Element) -> str:
    spaces = " " * min(int(element.get(f"{_TEXT}c", 1)), 100)
    own = {f"{_TEXT}s": spaces, f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}.get(element.tag)
    return own or (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)
