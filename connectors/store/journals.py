"""Merging the dated tables. Rows come from `stack`, with `rank`: the lowest is the latest export's."""

import polars as pl

from connectors.notes import Note
from connectors.store.event_ids import join_lines, reuse_notes, with_record
from connectors.store.keys import digest, nth

_HAS_ID = pl.col("event_id").is_not_null()
_BEST_FIRST = ("rank", "content", "piece", "source_row")


def merge_journal(rows: pl.DataFrame) -> pl.DataFrame:
    """A key keeps the most rows that it has in any one export, and the latest export's come first."""
    shared = pl.col("piece").n_unique().over("key") > 1
    alone, rivals = _split(rows, shared)
    rivals = _with_place(rivals, pl.col("content")).sort(_BEST_FIRST)
    return pl.concat([alone, rivals.unique(["key", "place"], keep="first").select(rows.columns)])


def merge_events(rows: pl.DataFrame) -> tuple[pl.DataFrame, list[Note]]:
    named, unnamed = _split(rows, _HAS_ID)[::-1]
    named, notes = join_lines(named)
    named = with_record(named)
    notes += reuse_notes(named)
    alone, rivals = _split(named, pl.col("record").is_duplicated())
    named = (pl.concat([alone, _winners(rivals)]) if rivals.height else alone).select(rows.columns)
    alone, rivals = _split(pl.concat([named, unnamed]), pl.col("key").is_duplicated())
    if rivals.is_empty():
        return alone, notes
    return pl.concat([alone, _winners(_by_natural_key(rivals, rows)).select(rows.columns)]), notes


def _split(rows: pl.DataFrame, condition: pl.Expr) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The rows that fail the condition, and those that meet it."""
    meets = rows.select(condition).to_series()
    return rows.filter(~meets), rows.filter(meets)


def _with_place(rows: pl.DataFrame, likeness: pl.Expr) -> pl.DataFrame:
    """Number each export's rows of a key, so that look-alikes in different exports get the same `place`."""
    single, several = _split(rows, digest(["piece", "key"]).is_duplicated().any().over("key"))
    several = several.sort(_BEST_FIRST).with_columns(like=likeness)
    several = several.with_columns(n=nth("piece", "key", "like")).with_row_index("seen")
    several = several.sort(pl.col("seen").min().over("key", "like", "n"))
    several = several.with_columns(place=nth("piece", "key")).select(*rows.columns, "place")
    return pl.concat([single.with_columns(place=pl.lit(0, pl.Int64)), several])


def _by_natural_key(rivals: pl.DataFrame, everything: pl.DataFrame) -> pl.DataFrame:
    """Add `record`. Different ids stay apart; a row with none may be an event that has one elsewhere."""
    unnamed, named = _split(rivals, _HAS_ID)
    named = named.with_columns(place=pl.col("event_id").rank("dense").over("key").cast(pl.Int64) - 1)
    beside = everything.filter(_HAS_ID).join(unnamed, on=["piece", "key"], how="semi")
    taken = beside.group_by("piece", "key").agg(taken=pl.col("event_id").n_unique())
    unnamed = _with_place(unnamed, digest(["description", "cost"]))
    unnamed = unnamed.join(taken, on=["piece", "key"], how="left")
    unnamed = unnamed.with_columns(pl.col("place") + pl.col("taken").fill_null(0)).drop("taken")
    return pl.concat([named, unnamed]).with_columns(record=digest(["key", "place"]))


def _winners(rivals: pl.DataFrame) -> pl.DataFrame:
    """The best row of each `record`, given the end or the duration that it lacks and another has."""
    # Two exports of one log make every row a rival, so only the columns that decide are sorted.
    known = ("record", "started_at", "restored_at", "downtime_h", "duration_h")
    ranked = rivals.select(*known, *_BEST_FIRST).with_row_index("row").sort(_BEST_FIRST)
    winners = rivals[ranked.select(pl.col("row").filter(pl.col("record").is_first_distinct())).to_series()]
    donors = (
        ranked.filter(pl.col("restored_at").is_not_null() | pl.col("duration_h").is_not_null())
        .sort(pl.col("restored_at").is_null(), maintain_order=True)
        .filter(pl.col("record").is_first_distinct())
        .select(known)
    )
    start, end = pl.col("started_at"), pl.col("restored_at_known")
    fits = pl.col("restored_at").is_null() & (end.is_null() | (end >= start))
    # A duration that was worked out from the start must follow an edited start.
    moved_h = (start - pl.col("started_at_known")).dt.total_microseconds() / 3.6e9
    duration = pl.coalesce("downtime_h_known", pl.col("duration_h_known") - moved_h)
    return (
        winners.hstack(
            winners.select("record")
            .join(donors, on="record", how="left", maintain_order="left")
            .select(pl.exclude("record").name.suffix("_known"))
        )
        .with_columns(
            restored_at=pl.coalesce("restored_at", pl.when(fits).then(end)),
            downtime_h=pl.coalesce("downtime_h", pl.when(fits).then("downtime_h_known")),
            duration_h=pl.coalesce("duration_h", pl.when(fits).then(duration)),
        )
        .select(rivals.columns)
    )
