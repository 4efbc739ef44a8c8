"""The input tables, derived from everything in the store."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import polars as pl

from connectors.notes import Note
from connectors.store.exports import Piece
from connectors.store.journals import merge_events, merge_journal
from connectors.store.keys import IDENTITY, stack
from connectors.store.locations import EARLIER
from connectors.store.registers import merge_register
from connectors.store.samples import merge_sample
from connectors.store.spelling import respell
from connectors.tables import COLUMNS, MOMENT, TableName


@dataclass(frozen=True, eq=False)
class Entry:
    """A piece as this run sees it. `origin` is its file and sheet; `fresh` says that it was just read."""

    piece: Piece
    origin: str
    fresh: bool
    outdated: bool

    @property
    def label(self) -> str:
        """The row numbers of an outdated piece are not those of the file as it is now."""
        return self.origin + EARLIER if self.outdated else self.origin


@dataclass(frozen=True)
class Merged:
    """`standing` has the `entry` (a place in the list given) and `source_row` of each row of `tables`."""

    tables: Mapping[TableName, pl.DataFrame]
    standing: pl.DataFrame
    notes: list[Note]


def merge(entries: Sequence[Entry]) -> Merged:
    unmerged = {table: _stacked(entries, table) for table in IDENTITY}
    tables, notes = {}, []
    for table, rows in unmerged.items():
        tables[table], found = _merge_table(rows, table)
        notes += found
    tables, found = respell(tables, unmerged)
    labels = pl.Series([entry.label for entry in entries], dtype=pl.String)
    standing = pl.concat(rows.select("source_row", entry="entry_no") for rows in tables.values())
    return Merged({t: _published(rows, t, labels) for t, rows in tables.items()}, standing, notes + found)


def _merge_table(rows: pl.DataFrame, table: TableName) -> tuple[pl.DataFrame, list[Note]]:
    if rows.is_empty():
        return rows, []
    if table == "events":
        return merge_events(rows)
    if IDENTITY[table].sample:
        return merge_sample(rows, table)
    return (merge_journal(rows), []) if IDENTITY[table].date else merge_register(rows, table)


def _stacked(entries: Sequence[Entry], table: TableName) -> pl.DataFrame:
    own = [(n, entry) for n, entry in enumerate(entries) if entry.piece.table == table]
    facts = pl.DataFrame(
        [(n, e.piece.scope, e.origin, e.piece.latest_start, e.piece.latest_end, e.fresh) for n, e in own],
        schema={
            "entry_no": pl.UInt32,
            "scope": str,
            "origin": str,
            "start": MOMENT,
            "end": MOMENT,
            "fresh": bool,
        },
        orient="row",
    ).select(
        "entry_no",
        scope=pl.col("scope").rank("dense"),
        origin=pl.struct("origin", "scope").rank("dense"),
        rank=pl.struct(pl.col("start", "end").rank("dense").fill_null(0), "fresh").rank(
            "dense", descending=True
        ),
    )
    rows = stack([entry.piece for _, entry in own], table)
    return rows.hstack(facts[rows["piece"]])


def _published(rows: pl.DataFrame, table: TableName, labels: pl.Series) -> pl.DataFrame:
    order: Sequence[str | pl.Expr] = IDENTITY[table].key
    if date := IDENTITY[table].date:
        # Numbers sort faster than the ids that they stand for.
        ids = pl.Enum(rows["asset_id"].drop_nulls().unique().sort())
        order = [pl.col("asset_id").cast(ids).to_physical(), date, "content"]
    places = rows.select(pl.arg_sort_by(*order, "source_row")).to_series()
    rows = rows.select(*COLUMNS[table], "entry_no", "source_row")[places]
    rows = rows.select(*COLUMNS[table], labels.gather(rows["entry_no"]).alias("source"), "source_row")
    return rows.with_row_index("event_no", offset=1) if table == "events" else rows
