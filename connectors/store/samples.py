"""Merging and replacing the tables whose rows may repeat and need have no date."""

from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from connectors.notes import N_, Note
from connectors.store.exports import Piece
from connectors.store.journals import merge_journal
from connectors.store.keys import digest, nth
from connectors.tables import TableName

_REPEATED = N_(
    "Exports of lifetimes whose every row is in another export were counted once: {count}. If they are "
    "other items, put all the rows in one file."
)
_POOLED = N_(
    "Lifetimes of the same type and component from {count} exports were pooled as different items. If one "
    "export supersedes another, take the older away with --forget."
)


def merge_sample(rows: pl.DataFrame, table: TableName) -> tuple[pl.DataFrame, list[Note]]:
    if table == "lifetimes":
        return _merge_lives(rows)
    return merge_journal(_without_superseded_ends(rows) if table == "histories" else rows), []


def _merge_lives(rows: pl.DataFrame) -> tuple[pl.DataFrame, list[Note]]:
    """Two tests both stop at 500 h, so equal rows prove nothing: only a whole export can be a repeat."""
    if rows["piece"].n_unique() < 2:
        return rows, []
    exports = rows.with_columns(n=nth("piece", "key")).partition_by("piece")
    exports.sort(key=lambda own: (-own.height, own["rank"][0], own["origin"][0]))
    kept: list[pl.DataFrame] = []
    for own in exports:
        if all(own.join(other, on=["key", "n"], how="anti").height for other in kept):
            kept.append(own)
    merged, notes = pl.concat(kept).drop("n"), []
    if repeats := len(exports) - len(kept):
        notes.append(Note("lifetimes_repeated", "warning", _REPEATED, {"count": repeats}))
    pooled = merged.filter(pl.col("piece").n_unique().over(digest(["asset_type", "component"])) > 1)
    if pooled.height:
        notes.append(Note("lifetimes_pooled", "warning", _POOLED, {"count": pooled["piece"].n_unique()}))
    return merged, notes


def _without_superseded_ends(rows: pl.DataFrame) -> pl.DataFrame:
    """An export's end of watching gives way to another export that follows the asset further."""
    asset, age = ("asset_id_key", "unit"), pl.col("age")
    reach = rows.with_columns(reach=age.max().over("piece", *asset))
    overtaken = (pl.col("kind") == "end") & (age == pl.col("reach")) & (age < age.max().over(asset))
    # A later export that starts after the end leaves a gap, which is real.
    resumed = age.filter(pl.col("kind") == "start").max().over(asset) >= age
    return reach.filter(~overtaken | resumed.fill_null(False)).drop("reach")


def outlasting_sample(old: Sequence[Piece], new: Sequence[Piece]) -> tuple[list[Piece], int, int]:
    """What a new version leaves of the old, how many rows it is short, and how many it replaces.

    Survivors age from one version to the next, so rows are counted and not matched. Only readings
    dated outside the new version outlast it.
    """
    kept = []
    dates = [piece.rows["measured_at"] for piece in new if piece.table == "measurements"]
    if dates and (span := pl.concat(dates).drop_nulls().sort()).len():
        outside = ~pl.col("measured_at").is_between(span[0], span[-1])
        kept = [replace(piece, rows=rows) for piece in old if (rows := piece.rows.filter(outside)).height]
    covered = _size(old) - _size(kept)
    return kept, max(0, covered - _size(new)), covered


def _size(pieces: Sequence[Piece]) -> int:
    return sum(piece.rows.height for piece in pieces)
