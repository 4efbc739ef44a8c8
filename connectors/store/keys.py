"""What makes two rows of a table the same record."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import polars as pl

from connectors.store.exports import Piece, conform
from connectors.tables import COLUMNS, TableName
from connectors.values.ids import id_key, name_key


@dataclass(frozen=True)
class Identity:
    """A journal has a `date` and a sample has none; both may repeat a key. A register may not."""

    key: tuple[str, ...]
    date: str | None = None
    end: str | None = None
    # Columns that are part of the key only by being filled or empty.
    shape: tuple[str, ...] = ()
    sample: bool = False


IDENTITY: dict[TableName, Identity] = {
    "events": Identity(("asset_id", "started_at", "component", "kind"), "started_at", "restored_at"),
    "assets": Identity(("asset_id",)),
    "meters": Identity(("asset_id", "read_at", "unit"), "read_at", shape=("meter", "worked", "on_at")),
    "parts": Identity(("asset_type", "component")),
    "measurements": Identity(("asset_id", "parameter", "measured_at", "age"), end="measured_at", sample=True),
    "lifetimes": Identity(tuple(COLUMNS["lifetimes"]), sample=True),
    "histories": Identity(("asset_id", "age", "kind", "unit"), sample=True),
}


# Columns whose spellings are folded; `stack` puts each one's folded form in "<column>_key".
FOLDED: dict[str, Callable[[pl.Series], pl.Series]] = {
    "asset_id": id_key,
    "asset_type": name_key,
    "component": name_key,
    "parameter": name_key,
}


def digest(columns: Iterable[str | pl.Expr]) -> pl.Expr:
    """One number for the values of several columns, whatever their spelling. It is never stored."""
    fields = [pl.col(f"{c}_key" if c in FOLDED else c) if isinstance(c, str) else c for c in columns]
    return pl.struct(field.alias(str(n)) for n, field in enumerate(fields)).hash()


def nth(*group: str) -> pl.Expr:
    """Each row's place in its group, from 0, in the frame's order."""
    return pl.int_range(pl.len()).over(group)


def stack(pieces: Sequence[Piece], table: TableName) -> pl.DataFrame:
    """The pieces' rows with `piece` (a place in `pieces`), folded names, `key` and `content`."""
    frames = [piece.rows for piece in pieces] or [conform(pl.DataFrame(schema={"source_row": int}), table)]
    rows = pl.concat(frame.with_columns(piece=pl.lit(n, pl.UInt32)) for n, frame in enumerate(frames))
    rows = rows.rechunk().with_columns(_folded(rows[name]) for name in FOLDED if name in rows.columns)
    identity = IDENTITY[table]
    return rows.with_columns(
        key=digest([*identity.key, *(pl.col(name).is_null() for name in identity.shape)]),
        content=digest(pl.col(name) for name in COLUMNS[table]),
    )


def _folded(names: pl.Series) -> pl.Series:
    distinct = names.drop_nulls().unique()
    if distinct.is_empty():
        return names.alias(f"{names.name}_key")
    keys = FOLDED[names.name](distinct)
    return names.replace_strict(distinct, keys, default=None).alias(f"{names.name}_key")
