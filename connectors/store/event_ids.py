"""How far an event_id can be trusted. Rows come from `stack`, with `scope` and `origin` (file and sheet)."""

from datetime import timedelta

import polars as pl

from connectors.notes import N_, Note
from connectors.store.keys import digest

# A line that starts within this of the work before it is part of the same job.
SAME_JOB = timedelta(hours=24)
# Starts further apart than this suggest that a number was issued again.
FAR_APART = timedelta(days=20)

_LINES = N_(
    "Rows that share an event_id, asset, component and kind and follow within a day were joined into one "
    "event, adding up the cost and labour of lines that differ. Rows joined: {count}, such as {example}. "
    'If they are separate events, set event_id = "" under [source.columns].'
)
_REUSED = N_(
    "The same event_id stands for different dates or kinds of work on one asset, so these rows were kept as "
    "separate events. Ids: {count}, such as {example}. "
    'If the column is no id, set event_id = "" under [source.columns].'
)

_START = pl.col("started_at")
_HOUR = 3_600_000_000


def with_record(rows: pl.DataFrame) -> pl.DataFrame:
    """Add `record`, equal for rows that an id makes one event, and `reused` where the id alone does not."""
    rows = rows.with_columns(record=digest(["scope", "event_id", "asset_id", "component"]))
    repeats = rows.select("record", "origin", "key", "scope", "event_id", "started_at", "asset_id_key")
    repeats = repeats.filter(digest(["scope", "event_id"]).is_duplicated())
    within = repeats.group_by("record", "origin").agg(pl.col("key").n_unique()).filter(pl.col("key") > 1)
    doubtful = pl.concat([within["record"], _reissued(repeats)])
    reused = pl.col("record").is_in(doubtful.implode())
    return rows.with_columns(
        reused=reused, record=pl.when(reused).then(digest(["record", "key"])).otherwise("record")
    )


def _reissued(repeats: pl.DataFrame) -> pl.Series:
    """Records whose starts differ, in scopes where that is too common to be a mended date."""
    span = (_START.max() - _START.min()).alias("span")
    asset = pl.col("asset_id_key").hash()
    ids = repeats.group_by("scope", "event_id").agg(span, moved=asset.min() != asset.max())
    far, moved = pl.col("span") > FAR_APART, pl.col("moved") & (pl.col("span") > SAME_JOB)
    scopes = ids.group_by("scope").agg(
        restarts=((far.sum() >= 2) & (far.mean() > 0.5)) | ((far & moved).sum() >= 3),
        renumbered=(moved.sum() >= 3) & (moved.mean() > 0.5),
    )
    suspects = repeats.join(scopes.filter(pl.col("restarts") | pl.col("renumbered")), on="scope")
    records = suspects.group_by("record").agg(span, pl.col("renumbered").first())
    return records.filter(far | (pl.col("renumbered") & (pl.col("span") > SAME_JOB)))["record"]


def reuse_notes(rows: pl.DataFrame) -> list[Note]:
    ids = rows.filter("reused")["event_id"].unique().sort()
    if ids.is_empty():
        return []
    return [Note("event_id_reused", "warning", _REUSED, {"count": ids.len(), "example": ids[0]})]


def join_lines(rows: pl.DataFrame) -> tuple[pl.DataFrame, list[Note]]:
    """Make one row of the lines of each work order."""
    rows = rows.with_columns(order=digest(["origin", "event_id", "asset_id", "component", "kind"]))
    repeated = rows["order"].is_duplicated()
    if not repeated.any():
        return rows.drop("order"), []
    lines = _with_job(rows.filter(repeated))
    jobs = lines.unique("job", keep="first").update(_totals(lines), on="job", include_nulls=True)
    joined = lines.filter(~pl.col("job").is_first_distinct())["event_id"]
    parameters: dict[str, str | int] = {"count": joined.len(), "example": str(joined.min())}
    notes = [Note("event_lines_joined", "warning", _LINES, parameters)] if joined.len() else []
    return pl.concat([rows.filter(~repeated), jobs.select(rows.columns)]).drop("order"), notes


def _with_job(lines: pl.DataFrame) -> pl.DataFrame:
    lasted = pl.duration(microseconds=(pl.col("duration_h") * _HOUR).round().cast(pl.Int64))
    lines = lines.sort("order", "started_at", "content", "source_row").with_columns(until=_START + lasted)
    reach = pl.max_horizontal("started_at", "restored_at", "until").cum_max().shift().over("order")
    return lines.with_columns(job=(reach + SAME_JOB < _START).fill_null(True).cum_sum())


def _totals(lines: pl.DataFrame) -> pl.DataFrame:
    """A line that only repeats another, or closes it, adds no cost; overlapping downtime counts once."""
    covered = pl.col("until").fill_null(_START).cum_max().shift().over("job")
    lines = lines.with_columns(
        adds=digest(["job", "started_at", "description", "cost", "labour_h"]).is_first_distinct(),
        down=_hours(pl.col("until") - pl.max_horizontal(_START, covered)).clip(0),
    )
    stated = pl.when(pl.col("downtime_h").count() > 0).then(pl.col("down").sum())
    elapsed = _hours(pl.col("until").max() - _START.min())
    return lines.group_by("job").agg(
        pl.col("restored_at", "waiting_h").max(),
        pl.col("asset_type", "meter", "meter_unit", "failure_mode", "description").drop_nulls().first(),
        *(
            pl.when(pl.col(name).count() > 0).then(pl.col(name).filter("adds").sum()).alias(name)
            for name in ("cost", "labour_h")
        ),
        downtime_h=stated,
        duration_h=pl.coalesce(stated, elapsed),
    )


def _hours(span: pl.Expr) -> pl.Expr:
    return span.dt.total_microseconds() / _HOUR
