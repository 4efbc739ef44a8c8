"""Excel's old binary workbooks."""

import io
from dataclasses import replace
from datetime import timedelta
from typing import Any

from connectors.errors import InputError
from connectors.files.encodings import decode
from connectors.files.grid import Grid, Merge, cut_short
from connectors.files.sheets import chosen_grids
from connectors.files.typed_cells import clock_text, number_text, typed_rows
from connectors.notes import Note
from connectors.source import Source

_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_UNICODE_VERSION = 80
# A smaller "date" is a time of day or a duration.
_FIRST_DATE = 367


def read_xls(data: bytes, where: str, source: Source) -> list[Grid]:
    book, notes = _open(data, where, source.encoding), tuple[Note, ...]()
    if book.biff_version < _UNICODE_VERSION and not source.encoding and book.codepage in (None, 1252):
        # Accounting programs write Excel 95 files in the local code page without saying so.
        sheets = _open(data, where, "latin-1").sheets()
        texts = (c.value for sheet in sheets for row in sheet for c in row if isinstance(c.value, str))
        notes = decode("\n".join(texts).encode("latin-1"), where, None)[1]
        book = _open(data, where, str(notes[0].parameters["encoding"])) if notes else book
    grids = chosen_grids([_grid(sheet, book.datemode, where) for sheet in book.sheets()], source, where)
    return [replace(grid, notes=notes) for grid in grids]


def _open(data: bytes, where: str, encoding: str | None) -> Any:
    import xlrd

    try:
        return xlrd.open_workbook(
            file_contents=data,
            formatting_info=True,
            ragged_rows=True,
            encoding_override=encoding,
            logfile=io.StringIO(),
        )
    except Exception as error:  # xlrd meets damage with whatever error its parser runs into.
        if _ENCRYPTED in data or "encrypted" in str(error):
            raise InputError(where, "The workbook has a password.", "Save a copy without one.") from error
        raise cut_short(where, "it cannot be opened as an xls workbook") from error


def _grid(sheet: Any, date_mode: int, where: str) -> Grid:
    rows = [[_value(cell, date_mode) for cell in row] for row in sheet]
    merges = (Merge(top + 1, bottom, left, right - 1) for top, bottom, left, right in sheet.merged_cells)
    return typed_rows(rows, sheet.name, merges, where)


def _value(cell: Any, date_mode: int) -> str | None:
    import xlrd

    if cell.ctype == xlrd.XL_CELL_DATE and abs(cell.value) < _FIRST_DATE:
        # With the others of its column, zero is told from an empty date.
        return clock_text(cell.value * 86_400) if cell.value else "1899-12-31 00:00:00"
    if cell.ctype == xlrd.XL_CELL_DATE and 0 < cell.value < 2_900_000:
        moment = xlrd.xldate_as_datetime(cell.value, date_mode) + timedelta(milliseconds=500)
        return str(moment.replace(microsecond=0))
    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        return number_text(float(cell.value))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return "true" if cell.value else "false"
    return str(cell.value) if cell.ctype == xlrd.XL_CELL_TEXT else None
