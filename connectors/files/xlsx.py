"""Excel workbooks."""

import io
import re
import zipfile
import zlib
from xml.etree import ElementTree

import fastexcel
import polars as pl

from connectors.errors import InputError
from connectors.files.grid import MAX_BYTES, ROW, Grid, Merge, cut_short, grid_frame, too_large
from connectors.files.sheets import chosen_sheets
from connectors.source import Source
from connectors.values.durations import parse_durations

_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    KeyError,
    ElementTree.ParseError,
    fastexcel.FastExcelError,
)
_MERGE = re.compile(rb"mergeCell\s+ref=[\"']([A-Z]+)(\d+):([A-Z]+)(\d+)")
_CHUNK = 2**22
_STAMP = r"^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d(?:\.\d+)?$"


def read_xlsx(data: bytes, where: str, source: Source) -> list[Grid]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            _check_archive(archive, where)
            parts = _sheet_parts(archive)
            workbook = fastexcel.read_excel(data)
            names = chosen_sheets(list(parts), source, where)
            return [_read_sheet(workbook, name, _merges(archive, parts[name])) for name in names]
    except _DAMAGE as error:
        raise cut_short(where, "it cannot be opened as a workbook") from error


def _check_archive(archive: zipfile.ZipFile, where: str) -> None:
    if "xl/workbook.xml" not in archive.namelist():
        raise InputError(
            where, "The file is an archive, but not an xlsx workbook.", "Save it as xlsx or CSV."
        )
    if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
        raise too_large(where, f"{MAX_BYTES // 2**30} GB once unpacked")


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


def _merges(archive: zipfile.ZipFile, part: str) -> list[Merge]:
    """fastexcel does not report merged cells, so the sheet's XML is searched for them."""
    found: dict[tuple[bytes, bytes], Merge] = {}
    with archive.open(part) as sheet:
        text = b""
        while chunk := sheet.read(_CHUNK):
            text = text[-100:] + chunk
            for left, top, right, bottom in _MERGE.findall(text):
                found[left, top] = Merge(int(top), int(bottom), _position(left), _position(right))
    return list(found.values())


def _position(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters))) - 1


def _read_sheet(workbook: fastexcel.ExcelReader, name: str, merges: list[Merge]) -> Grid:
    sheet = workbook.load_sheet(name, header_row=None, skip_rows=0, dtypes="string")
    cells = sheet.to_polars()
    if cells.is_empty():
        return Grid(pl.DataFrame(), sheet=name)
    margin = sheet.selected_columns[0].absolute_index
    cells = pl.DataFrame([_spell_numbers(_spell_times(column.cast(pl.String))) for column in cells])
    rows = pl.int_range(1, cells.height + 1, eager=True).alias(ROW)
    shifted = (merge._replace(left=merge.left - margin, right=merge.right - margin) for merge in merges)
    inside = tuple(merge for merge in shifted if 0 <= merge.left < cells.width)
    return Grid(grid_frame(cells, rows), sheet=name, merges=inside)


def _spell_times(column: pl.Series) -> pl.Series:
    """Dates, times and durations all arrive as a date with a time: give each its own form."""
    stamps = column.str.contains(_STAMP).fill_null(False)
    if not stamps.any():
        return column
    early = stamps & (column < "1901")
    dated = stamps & ~early
    if dated.sum() > early.sum():
        column = column.set(early & column.str.contains(r"^(?:1899-12-3.|1900-01-01) 00:00:00$"), None)
    elif early.any():
        seconds = (parse_durations(column.set(~early, None)) * 3600).round().cast(pl.Int64)
        parts = (
            part.cast(pl.String).str.zfill(2) for part in (seconds // 3600, seconds // 60 % 60, seconds % 60)
        )
        column = (
            pl.select(pl.concat_str(parts, separator=":")).to_series().fill_null(column).alias(column.name)
        )
    if column.filter(dated).str.ends_with(" 00:00:00").all():
        column = column.str.strip_suffix(" 00:00:00").zip_with(dated, column)
    return column


def _spell_numbers(column: pl.Series) -> pl.Series:
    """Among cells typed as text with a decimal comma, the number 1.234 must not pass for a thousand."""
    if column.str.contains(r"^[\d\s]+,\d+$").any() and not column.str.contains(r"\d\.\d{3},\d").any():
        return column.str.replace(r"^(-?\d{1,3}\.\d{3})$", "${1}0")
    return column
