"""What the warehouse remembers of each export between runs."""

import io
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

import polars as pl

from connectors.tables import COLUMNS, MOMENT, TableName
from connectors.warehouse.reader import Reader
from connectors.warehouse.writer import Writer


@dataclass(frozen=True, eq=False)
class Piece:
    """The rows that one sheet of one version gives to one table; 0001_store.sql explains the fields."""

    version: str
    sheet: str | None
    scope: str
    settings: str
    table: TableName
    latest_start: datetime | None
    latest_end: datetime | None
    rows: pl.DataFrame


@dataclass(frozen=True, eq=False)
class Export:
    """One file: the pieces of its present `version`, and what is kept of earlier ones; see 0001_store.sql."""

    location: str
    version: str
    pieces: tuple[Piece, ...]
    run_id: str | None = None
    requests: tuple[str, ...] = ()
    headers: tuple[str, ...] = ()
    headers_in_use: tuple[str, ...] = ()

    @property
    def present(self) -> list[Piece]:
        return [piece for piece in self.pieces if piece.version == self.version]

    def of(self, table: TableName) -> list[Piece]:
        return [piece for piece in self.pieces if piece.table == table]


_EXPORTS = pl.Schema(
    {"export_no": pl.Int32()}
    | dict.fromkeys(("location", "version", "run_id"), pl.String())
    | dict.fromkeys(("requests", "headers", "headers_in_use"), pl.List(pl.String))
)
_PIECES = pl.Schema(
    {"export_no": pl.Int32(), "piece_no": pl.Int32()}
    | dict.fromkeys(("version", "sheet", "scope", "settings", "input_table"), pl.String())
    | {"latest_start": MOMENT, "latest_end": MOMENT, "tidy_rows": pl.Binary()}
)


def conform(rows: pl.DataFrame, table: TableName) -> pl.DataFrame:
    """Today's columns of the table: one that is newer than the rows is empty."""
    columns = COLUMNS[table] | {"source_row": pl.Int64()}
    absent = [pl.lit(None).alias(name) for name in columns if name not in rows.columns]
    return rows.with_columns(absent).select(pl.col(name).cast(dtype) for name, dtype in columns.items())


def load_exports(reader: Reader) -> list[Export]:
    pieces: dict[int, list[Piece]] = defaultdict(list)
    for row in reader.frame("FROM store.pieces ORDER BY export_no, piece_no").iter_rows(named=True):
        number, table = row.pop("export_no"), row.pop("input_table")
        rows = conform(pl.read_parquet(io.BytesIO(row.pop("tidy_rows"))), table)
        del row["piece_no"]
        pieces[number].append(Piece(table=table, rows=rows, **row))
    exports = reader.frame(f"SELECT {', '.join(_EXPORTS)} FROM store.exports ORDER BY export_no")
    return [
        Export(location, version, tuple(pieces[n]), run_id, *map(tuple, lists))
        for n, location, version, run_id, *lists in exports.iter_rows()
    ]


def save_exports(writer: Writer, exports: Sequence[Export]) -> None:
    heads = [
        (n, e.location, e.version, e.run_id, list(e.requests), list(e.headers), list(e.headers_in_use))
        for n, e in enumerate(exports)
    ]
    pieces = [
        (n, k, p.version, p.sheet, p.scope, p.settings, p.table, p.latest_start, p.latest_end, _parquet(p))
        for n, export in enumerate(exports)
        for k, p in enumerate(export.pieces)
    ]
    writer.replace("store.exports", pl.DataFrame(heads, schema=_EXPORTS, orient="row"))
    writer.replace("store.pieces", pl.DataFrame(pieces, schema=_PIECES, orient="row"))


def _parquet(piece: Piece) -> bytes:
    buffer = io.BytesIO()
    piece.rows.write_parquet(buffer, compression_level=1, statistics=False)
    return buffer.getvalue()
