"""Excel workbooks."""

import re
import zipfile
from xml.etree import ElementTree

import fastexcel
import polars as pl

from connectors.files.grid import Grid, Merge, check_size
from connectors.files.sheets import chosen_sheets
from connectors.files.typed_cells import typed_grid
from connectors.source import Source

_MERGE = re.compile(rb"mergeCell\s+ref=[\"']([A-Z]+)(\d+):([A-Z]+)(\d+)")
# A cell with a value, from column AA on.
_FAR_CELL = re.compile(rb'c r="([A-Z]{2,3})\d+"[^>/]*><[^/]')
_ROW = re.compile(rb'c r="[A-Z]+(\d+)"[^>/]*><[^/]')
_CHUNK = 2**22


def read_xlsx(archive: zipfile.ZipFile, data: bytes, where: str, source: Source) -> list[Grid]:
    parts = _sheet_parts(archive)
    workbook = fastexcel.read_excel(data)
    names = chosen_sheets(list(parts), source, where)
    return [_read_sheet(workbook, name, _survey(archive, parts[name], where)) for name in names]


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """Each worksheet's name and its file in the archive; charts are left out."""
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {
        link.get("Id"): link.attrib["Target"] for link in links if link.attrib["Type"].endswith("/worksheet")
    }
    parts = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        if target := targets.get(link):
            parts[sheet.attrib["name"]] = target[1:] if target.startswith("/") else f"xl/{target}"
    return parts


def _survey(archive: zipfile.ZipFile, part: str, where: str) -> list[Merge]:
    """The merged cells, which fastexcel does not report.

    It also holds every cell up to the farthest in memory, so one stray value far out is refused here.
    """
    found: dict[tuple[bytes, bytes], Merge] = {}
    width = 0
    with archive.open(part) as sheet:
        text = b""
        while chunk := sheet.read(_CHUNK):
            text = text[-100:] + chunk
            for left, top, right, bottom in _MERGE.findall(text):
                found[left, top] = Merge(int(top), int(bottom), _position(left), _position(right))
            width = max([width, *(_position(letters) + 1 for letters in set(_FAR_CELL.findall(text)))])
            if width:
                check_size(max(map(int, _ROW.findall(text)), default=0), width, where)
    return list(found.values())


def _position(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters))) - 1


def _read_sheet(workbook: fastexcel.ExcelReader, name: str, merges: list[Merge]) -> Grid:
    sheet = workbook.load_sheet(name, header_row=None, skip_rows=0, dtypes="string")
    cells = sheet.to_polars()
    if cells.is_empty():
        return Grid(pl.DataFrame(), sheet=name)
    margin = sheet.selected_columns[0].absolute_index
    shifted = (merge._replace(left=merge.left - margin, right=merge.right - margin) for merge in merges)
    return typed_grid(cells, name, shifted)
