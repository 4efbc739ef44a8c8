"""A file in, its tables out."""

import unicodedata
from dataclasses import replace
from pathlib import Path

import polars as pl

from connectors.errors import InputError
from connectors.files.footers import drop_footers, drop_repeated_headers
from connectors.files.formats import format_of
from connectors.files.grid import MAX_BYTES, ROW, Grid, row_text, too_large
from connectors.files.headers import find_header
from connectors.files.merges import fill_merged
from connectors.files.ragged import mend_ragged
from connectors.files.sheet_assets import name_assets
from connectors.files.sheets import is_alike
from connectors.notes import N_, Note
from connectors.raw import RawTable
from connectors.source import Source

_TYPED = r"^(?:-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?|\d{4}-\d\d-\d\d(?: [\d:.]+)?|\d+:\d\d:\d\d|true|false)$"
_NO_RECORDS = N_('Sheets with no records under a header were left out: {count}, such as "{sheet}".')


def read_file(path: Path, source: Source) -> list[RawTable]:
    """One table for a text file, and one for each sheet of a workbook that has records."""
    data = _contents(path)
    grids = format_of(data, path.name).read(data, path.name, source)
    tables = [table_of(grid, path.name, source) for grid in grids if not grid.frame.is_empty()]
    if not tables:
        raise InputError(path.name, "The file is empty.", "Export it again, or leave it out.")
    full = [table for table in tables if len(table.rows)]
    if not full:
        raise InputError(
            tables[0].where,
            "The file has only a header, and no records.",
            "Export it again, or leave it out.",
        )
    if bare := [table.sheet or "" for table in tables if not len(table.rows)]:
        note = Note("empty_sheets", "info", _NO_RECORDS, {"count": len(bare), "sheet": bare[0]}, path.name)
        full[0] = replace(full[0], notes=(*full[0].notes, note))
    return name_assets([_with_siblings(table, full) for table in full], source)


def _with_siblings(table: RawTable, tables: list[RawTable]) -> RawTable:
    others = (other.cells for other in tables if other is not table)
    return replace(table, siblings=tuple(cells for cells in others if is_alike(cells, table.cells)))


def _contents(path: Path) -> bytes:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise too_large(path.name, f"{MAX_BYTES // 2**30} GB")
        return path.read_bytes()
    except FileNotFoundError as error:
        raise InputError(str(path), "There is no such file.", "Check the path.") from error
    except OSError as error:
        raise InputError(
            str(path),
            f"The file cannot be read: {error.strerror}.",
            "Check its permissions, and that no other program holds it.",
        ) from error


def table_of(grid: Grid, name: str, source: Source) -> RawTable:
    table = RawTable(name, pl.DataFrame(), pl.Series(ROW, [], dtype=pl.Int64), grid.sheet)
    if grid.frame.is_empty():
        return table
    if grid.names is not None:
        cells = _named_cells(grid.frame, [" ".join(label.split()) or None for label in grid.names], grid)
        own = tuple(replace(note, source=table.where) for note in grid.notes)
        return replace(table, cells=cells, rows=grid.frame[ROW], typed=_typed(cells), notes=own)
    header = find_header(grid, source.header_row, table.where)
    named = max(place for place, label in enumerate(header.names, 1) if label)
    body, repeats = drop_repeated_headers(grid.frame.slice(len(header.rows)), header.rows)
    body, footers = drop_footers(body)
    body, ragged = mend_ragged(body, grid, named, table.where)
    body, merged = fill_merged(body, grid.merges, header.names)
    cells = _named_cells(body, header.names, grid)
    notes = (*grid.notes, *repeats, *footers, *ragged, *merged)
    return replace(
        table,
        cells=cells,
        rows=body[ROW],
        title="\n".join(map(row_text, header.titles)),
        typed=_typed(cells) if grid.sheet is not None else frozenset(),
        notes=tuple(replace(note, source=table.where) for note in notes),
    )


def _named_cells(body: pl.DataFrame, labels: list[str | None], grid: Grid) -> pl.DataFrame:
    """Columns with values but no label are called by their place; those with neither are dropped."""
    columns: dict[str, pl.Series] = {}
    for place, label in enumerate(labels):
        column = body[str(place)]
        is_spare = label is None or (grid.merges and label in columns)
        if is_spare and column.null_count() == len(column):
            continue
        name = base = unicodedata.normalize("NFC", label or f"column {place + 1}")
        copy = 1
        while name in columns:
            copy += 1
            name = f"{base} ({copy})"
        columns[name] = column
    return pl.DataFrame(columns)


def _typed(cells: pl.DataFrame) -> frozenset[str]:
    filled = (column for column in cells if column.null_count() < len(column))
    return frozenset(column.name for column in filled if column.str.contains(_TYPED).all())
