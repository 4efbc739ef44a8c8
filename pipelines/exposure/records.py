"""The records as they stood at the as-of time, with times as seconds."""

from dataclasses import dataclass
from datetime import datetime

import polars as pl

from connectors.errors import InputError
from pipelines.exposure.moments import HOUR, day_text, moment, seconds
from pipelines.settings import Settings

UNASSIGNED = "(unassigned)"
UNTYPED = "all"
IS_FAILURE = pl.col("kind") == "failure"
IS_PLANNED = ~pl.col("kind").is_in(["failure", "other"])


@dataclass(frozen=True)
class Records:
    """`events` gain `start`, and `end` where the duration is known; none began after `as_of`."""

    as_of: float
    events: pl.DataFrame
    assets: pl.DataFrame
    meters: pl.DataFrame
    later_events: int


def records_as_of(
    events: pl.DataFrame, assets: pl.DataFrame, meters: pl.DataFrame, settings: Settings, now: datetime
) -> Records:
    events = events.with_columns(start=seconds(pl.col("started_at"))).with_columns(
        end=pl.col("start") + (pl.col("duration_h") * HOUR).round(6),
        component=pl.col("component").fill_null(UNASSIGNED),
    )
    as_of = _as_of(events, settings, now)
    known = events.filter(pl.col("start") <= as_of)
    if known.is_empty() and not events.is_empty():
        first = day_text(events.select(pl.min("start")).item(), settings.timezone)
        raise InputError(
            "as_of",
            f"{day_text(as_of, settings.timezone)} is before the first record, of {first}.",
            "Give a later date, or none to use the latest record's.",
        )
    meters = meters.with_columns(seconds(pl.col("read_at", "on_at", "off_at")).name.keep())
    in_time = pl.col("read_at") <= as_of
    if settings.as_of is None:
        # The last event is no cut-off that anyone chose: a later reading still tells the use before it.
        ids = pl.concat(table["asset_id"] for table in (known, assets, meters.filter(in_time)))
        is_reading = pl.col("meter").is_not_null() & (pl.col("read_at") <= now.timestamp())
        in_time |= is_reading & pl.col("asset_id").is_in(ids.implode())
    return Records(as_of, known, assets, meters.filter(in_time), len(events) - len(known))


def _as_of(events: pl.DataFrame, settings: Settings, now: datetime) -> float:
    present = now.replace(microsecond=0).timestamp()
    if settings.as_of == "now":
        return present
    if settings.as_of is not None:
        return moment(settings.as_of, settings.timezone).timestamp()
    given_end = pl.coalesce(seconds(pl.col("restored_at")), "end")
    moments = pl.concat([events["start"], events.select(given_end.alias("start")).to_series()])
    latest = moments.filter(moments <= present).max()
    return latest if isinstance(latest, float) else present
