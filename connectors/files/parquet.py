"""Parquet files."""

import io
from collections.abc import Iterator

import polars as pl

from connectors.files.grid import MAX_BYTES, Grid, check_size, cut_short, headed_grid, too_large
from connectors.files.typed_cells import clock_text
from connectors.notes import N_, Note
from connectors.source import Source

_INNER = N_('Columns that hold lists of records were not read: "{name}".')
_PANDAS_INDEX = "__index_level_"


def read_parquet(data: bytes, where: str, source: Source) -> list[Grid]:
    unread: list[str] = []
    own = (column for column in _frame(data, where) if not column.name.startswith(_PANDAS_INDEX))
    cells = pl.DataFrame({name: text for column in own for name, text in _flat(column, column.name, unread)})
    notes = (Note("inner_lists", "info", _INNER, {"name": '", "'.join(unread[:5])}),) if unread else ()
    return [headed_grid(cells, where, notes=notes)]


def _frame(data: bytes, where: str) -> pl.DataFrame:
    import pyarrow
    import pyarrow.parquet

    try:
        file = pyarrow.parquet.ParquetFile(io.BytesIO(data), page_checksum_verification=True)
        about = file.metadata
        check_size(about.num_rows, about.num_columns, where)
        if sum(about.row_group(n).total_byte_size for n in range(about.num_row_groups)) > MAX_BYTES:
            raise too_large(where, f"{MAX_BYTES // 2**30} GB once unpacked")
        table = file.read()
        table.validate(full=True)
        if table.num_rows != about.num_rows:
            raise cut_short(where, "some of its rows are missing")
        return pl.DataFrame(table)
    except (pyarrow.ArrowException, OSError, ValueError, pl.exceptions.PolarsError) as error:
        raise cut_short(where, "it cannot be opened as Parquet") from error


def _flat(column: pl.Series, name: str, unread: list[str]) -> Iterator[tuple[str, pl.Series]]:
    if isinstance(column.dtype, pl.Struct):
        for inner in column.struct.unnest():
            yield from _flat(inner, f"{name}.{inner.name}", unread)
    elif isinstance(column.dtype, pl.List | pl.Array) and not column.dtype.inner.is_nested():
        yield name, column.cast(pl.List(pl.String), strict=False).list.join(", ")
    elif column.dtype.is_nested():
        unread.append(name)
    else:
        yield name, _spelt(column)


def _spelt(column: pl.Series) -> pl.Series:
    dtype = column.dtype
    if isinstance(dtype, pl.Datetime):
        text = column.dt.to_string("%F %T%.f%:z" if dtype.time_zone else "%F %T%.f")
        # Data frames keep a plain date as its midnight.
        return text.str.strip_suffix(" 00:00:00") if text.str.ends_with(" 00:00:00").all() else text
    if dtype == pl.Duration:
        seconds = column.dt.total_milliseconds() / 1000
        return seconds.map_elements(clock_text, return_dtype=pl.String)
    if dtype.is_float():
        return column.fill_nan(None).cast(pl.String).str.strip_suffix(".0")
    if dtype == pl.Binary:
        return column.map_elements(lambda cell: cell.decode(errors="replace"), return_dtype=pl.String)
    return column.cast(pl.String)
