"""What every format is read into: cells as they lie, before the header is found."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import polars as pl

from connectors.errors import InputError
from connectors.notes import Note

MAX_BYTES = 4 * 2**30
MAX_COLUMNS = 16_384
MAX_CELLS = 300_000_000
MAX_DEPTH = 64

ROW = "row"
WIDTH = "width"

_ODD = r"[\u0300-\u036f\u00a0\u202f\u200b\uff01-\uff5e]"
_PLAIN = {"\u00a0": " ", "\u202f": " ", "\u200b": ""} | {
    chr(0xFEE0 + code): chr(code) for code in range(33, 127)
}

Row = tuple[str | None, ...]


class Merge(NamedTuple):
    """Merged cells: rows as the editor numbers them, columns by position in the grid, ends included."""

    top: int
    bottom: int
    left: int
    right: int


@dataclass(frozen=True)
class Grid:
    """`frame` has trimmed text columns "0", "1"…, then ROW, and WIDTH (cells in the line) for text files."""

    frame: pl.DataFrame
    sheet: str | None = None
    merges: tuple[Merge, ...] = ()
    separator: str | None = None
    # The last line has no line end, as when a copy was cut short.
    open_ended: bool = False
    notes: tuple[Note, ...] = ()
    # Given where the format names its columns itself: every row of the frame is then a record.
    names: tuple[str, ...] | None = None


def cell_names(frame: pl.DataFrame) -> list[str]:
    return [name for name in frame.columns if name not in (ROW, WIDTH)]


def cell_rows(frame: pl.DataFrame) -> list[Row]:
    return frame.select(cell_names(frame)).rows()


def _plain(column: pl.Series) -> pl.Series:
    """What looks the same is made so: macOS stores й as two characters, and pages bring odd spaces."""
    is_ascii = column.str.len_bytes().equals(column.str.len_chars())
    if is_ascii or not column.str.contains(_ODD).any():
        return column
    return column.str.normalize("NFC").str.replace_many(_PLAIN)


def _trimmed(column: pl.Series) -> pl.Series:
    stripped = column.str.strip_chars()
    # Where nothing changes, the copy is let go.
    return (column if stripped.equals(column) else stripped).replace("", None)


def grid_frame(cells: pl.DataFrame, *beside: pl.Series) -> pl.DataFrame:
    """Trim the cells and drop the empty rows."""
    trimmed = pl.DataFrame([_trimmed(_plain(column)).alias(str(place)) for place, column in enumerate(cells)])
    return trimmed.with_columns(beside).filter(pl.any_horizontal(pl.col(trimmed.columns).is_not_null()))


def headed_grid(
    cells: pl.DataFrame, where: str, *, sheet: str | None = None, notes: tuple[Note, ...] = ()
) -> Grid:
    """From named columns of text. The records are numbered from 1."""
    check_size(cells.height, cells.width, where)
    rows = pl.int_range(1, cells.height + 1, eager=True).alias(ROW)
    frame = grid_frame(cells, rows) if cells.width else pl.DataFrame()
    return Grid(frame, sheet=sheet, notes=notes, names=tuple(cells.columns))


def rows_cells(rows: Sequence[Sequence[str | None]], where: str) -> pl.DataFrame:
    """From rows of any lengths."""
    width = max(map(len, rows), default=0)
    check_size(len(rows), width, where)
    columns = ([row[place] if place < len(row) else None for row in rows] for place in range(width))
    return pl.DataFrame([pl.Series(str(place), cells, pl.String) for place, cells in enumerate(columns)])


def sheet_grid(cells: pl.DataFrame, sheet: str | None, merges: Iterable[Merge]) -> Grid:
    """From cells that start at the first row of their sheet."""
    if cells.is_empty():
        return Grid(pl.DataFrame(), sheet=sheet)
    rows = pl.int_range(1, cells.height + 1, eager=True).alias(ROW)
    inside = (m._replace(bottom=min(m.bottom, cells.height)) for m in merges if 0 <= m.left < cells.width)
    return Grid(grid_frame(cells, rows), sheet=sheet, merges=tuple(inside))


def row_text(row: Row) -> str:
    return " ".join(" ".join(cell.split()) for cell in row if cell)


def check_size(height: int, width: int, where: str) -> None:
    if width > MAX_COLUMNS:
        raise too_large(where, f"{MAX_COLUMNS:,} columns")
    if height * width > MAX_CELLS:
        raise too_large(where, f"{MAX_CELLS:,} cells")


def too_large(where: str, limit: str) -> InputError:
    return InputError(where, f"The file is over the limit of {limit}.", "Split it, or export less.")


def cut_short(where: str, sign: str) -> InputError:
    return InputError(where, f"The file is truncated or corrupt: {sign}.", "Export or copy it again.")
