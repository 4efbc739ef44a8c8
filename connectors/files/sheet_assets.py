"""Logs kept one sheet to a machine, which name the asset in the sheet's name or title and in no column."""

import re
from dataclasses import replace

import polars as pl

from connectors.errors import InputError
from connectors.files.sheet_names import asset_in_sheet_name, asset_in_title
from connectors.notes import N_, Note
from connectors.raw import RawTable
from connectors.recognition.layout import Layout
from connectors.recognition.tables import recognise
from connectors.source import Source

# In [source.columns], the header that stands for the name of the sheet.
SHEET = "[sheet]"

_ASSET = "asset_id"
_DATED = ("events", "meters", "measurements")
_ROWS_JUDGED = 1000
_TAKEN = N_(
    'No column names the asset, so "{asset}" was taken from the name of the sheet or its title. '
    "Set asset_id in [source.columns] if a column does."
)


def name_assets(tables: list[RawTable], source: Source) -> list[RawTable]:
    if any(SHEET in ([each] if isinstance(each, str) else each) for each in source.columns.values()):
        tables = [_with_column(table, SHEET, table.sheet) if table.sheet else table for table in tables]
    if _ASSET in source.constants or source.columns.get(_ASSET, _ASSET) != _ASSET:
        return tables
    return [_named(table, _asset_of(table, tables), source) for table in tables]


def _asset_of(table: RawTable, tables: list[RawTable]) -> str | None:
    named = asset_in_sheet_name(table.sheet or "", among_others=bool(table.siblings))
    titled = asset_in_title(table.title)
    # A title is often copied to a new sheet, and not changed.
    is_copied = any(other.title == table.title for other in tables if other is not table)
    return named if named and (not titled or is_copied or named in table.title) else titled


def _named(table: RawTable, asset: str | None, source: Source) -> RawTable:
    if asset is None or _ASSET in table.cells.columns:
        return table
    before = _layout(table, source)
    if before and (before.has(_ASSET) or before.spec.name != "parts") and not _is_guess(before):
        return table
    named = _with_column(table, _ASSET, asset)
    after = _layout(named, source)
    if not after or after.spec.name not in _DATED or any(_holds_ids(table.cells[h]) for h in after.unused):
        return table
    note = Note("asset_from_sheet", "info", _TAKEN, {"asset": asset}, table.where)
    return replace(named, notes=(*table.notes, note))


def _is_guess(layout: Layout) -> bool:
    """A header that only resembles an asset's yields to a name."""
    choice = layout.choices.get(_ASSET)
    return choice is not None and choice.guessed and layout.spec.name in _DATED


def _layout(table: RawTable, source: Source) -> Layout | None:
    sample = replace(table, cells=table.cells.head(_ROWS_JUDGED), rows=table.rows.head(_ROWS_JUDGED))
    try:
        return recognise(sample, source)
    except InputError:
        return None


def _holds_ids(column: pl.Series) -> bool:
    """Repeated codes under a header that we do not know may be the assets, and then the sheet is not one."""
    cells = column.head(_ROWS_JUDGED).drop_nulls()
    coded = sum(bool(re.fullmatch(r"[^\W\d]{1,12}[-_ ]?\d[\w/-]*", cell)) for cell in cells)
    return coded > 0.8 * len(cells) and 1 < cells.n_unique() < len(cells)


def _with_column(table: RawTable, header: str, value: str) -> RawTable:
    return replace(table, cells=table.cells.with_columns(pl.lit(value).alias(header)))
