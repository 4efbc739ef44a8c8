"""Readings placed on their asset's clock. A track is all the readings of one parameter of one asset."""

import polars as pl

from pipelines.exposure.moments import DAY, HOUR, seconds
from pipelines.exposure.records import UNTYPED

TRACK = ["asset_id", "parameter"]
LIMITS = ("lower_limit", "upper_limit")
# How far a reading's age may pass the asset's own, and still be taken for the same clock.
_SAME_CLOCK = 1.05


def tracks_of(
    measurements: pl.DataFrame, windows: pl.DataFrame, knots: pl.DataFrame, now: float | None
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The tracks, and their sorted readings; several at one age are averaged.

    A track's `axis` is `clock` (dates, turned into the asset's age), `age` (as given) or `calendar`.
    """
    rows = (
        measurements.with_columns(time=seconds(pl.col("measured_at")))
        .sort(*TRACK, "time", "age", "value", *LIMITS)
        .with_columns(track=pl.struct(TRACK).rle_id().cast(pl.Int64))
    )
    assets = windows.select(
        "asset_id", "asset_type", "unit", "clock", "age_known", "age_to", "own_per_day", "end_basis",
        watched_to=seconds(pl.col("watched_to")),
    )  # fmt: skip
    tracks = (
        rows.group_by("track", maintain_order=True)
        .agg(
            pl.first(*TRACK, "registered_type"),
            pl.col(LIMITS).drop_nulls().last(),
            dated=pl.count("time"),
            aged=pl.count("age"),
            age_rises=(pl.col("age").diff().min() >= 0) & (pl.max("age") > pl.min("age")),
            first_time=pl.min("time"),
            last_time=pl.max("time"),
            least_age=pl.min("age"),
            most_age=pl.max("age"),
        )
        .join(assets, on="asset_id", how="left", maintain_order="left")
    )
    tracks = _with_axis(tracks, now)
    rows = rows.join(tracks.select("track", "axis", "first_time"), on="track", maintain_order="left")
    axis = pl.col("axis")
    age = pl.when(axis == "age").then("age").when(axis == "clock").then("clock_age")
    readings = (
        _with_clock_age(rows, knots, assets)
        .with_columns(age=age.otherwise((pl.col("time") - pl.col("first_time")) / HOUR))
        .drop_nulls("age")
        .sort("track", "age", "value")
        .group_by("track", "age", maintain_order=True)
        .agg(pl.mean("value"), pl.max("time"))
    )
    last = readings.group_by("track").agg(latest_age=pl.max("age"))
    since_read = (pl.col("now") - pl.col("last_time")) / DAY * pl.col("use_per_day")
    on_clock = pl.col("age_to") + (pl.col("now") - pl.col("watched_to")) / DAY * pl.col("use_per_day")
    present = pl.when("on_clock").then(on_clock).otherwise(pl.col("latest_age") + since_read)
    tracks = tracks.join(last, on="track", maintain_order="left")
    return tracks.with_columns(age=pl.max_horizontal("latest_age", present)), readings


def _with_axis(tracks: pl.DataFrame, now: float | None) -> pl.DataFrame:
    dated, aged, axis = pl.col("dated"), pl.col("aged"), pl.col("axis")
    has_meter = (pl.col("clock") == "meter").fill_null(False)
    by_age = (aged > dated) | ((aged == dated) & pl.col("age_rises") & ~has_meter)
    is_watched = pl.col("clock").is_not_null()
    same_clock = (
        (dated == 0) & pl.col("age_known") & (pl.col("most_age") <= _SAME_CLOCK * pl.col("age_to"))
    ).fill_null(False)
    days_read = (pl.col("last_time") - pl.col("first_time")) / DAY
    own_pace = pl.when(days_read > 0).then((pl.col("most_age") - pl.col("least_age")) / days_read)
    return (
        tracks.with_columns(
            axis=pl.when(by_age).then(pl.lit("age")).when(is_watched).then(pl.lit("clock")),
            asset_type=pl.coalesce("asset_type", "registered_type", pl.lit(UNTYPED)),
            in_service=pl.col("end_basis").fill_null("as_of") == "as_of",
        )
        .with_columns(axis.fill_null("calendar"), on_clock=axis.eq_missing("clock") | same_clock)
        .with_columns(
            unit=pl.when("on_clock").then("unit").when(axis == "calendar").then(pl.lit("h")),
            use_per_day=pl.when("on_clock")
            .then("own_per_day")
            .when(axis == "age")
            .then(own_pace)
            .otherwise(24),
            now=pl.when(pl.col("on_clock") | (dated > 0)).then(pl.lit(now, pl.Float64)),
        )
    )


def clock_knots(windows: pl.DataFrame, months: pl.DataFrame, timezone: str) -> pl.DataFrame:
    """Each asset's age at the ends of its window and the starts of its months."""
    # Midnight is skipped where clocks change then, and noon never is.
    noon = (pl.col("month").cast(pl.Datetime) + pl.duration(hours=12)).dt.replace_time_zone(timezone)
    starts = (
        months.sort("asset_id", "month")
        .join(
            windows.select("asset_id", "age_from", "watched_from", "watched_to"),
            "asset_id",
            maintain_order="left",
        )
        .with_columns(
            time=seconds(noon) - 12 * HOUR,
            age=pl.col("age_from") + (pl.col("exposure").cum_sum() - pl.col("exposure")).over("asset_id"),
        )
        .filter(
            pl.col("time").is_between(seconds(pl.col("watched_from")), seconds(pl.col("watched_to")), "none")
        )
    )
    ends = [
        windows.select("asset_id", time=seconds(pl.col(f"watched_{end}")), age=f"age_{end}")
        for end in ("from", "to")
    ]
    return pl.concat([starts.select("asset_id", "time", "age"), *ends])


def _with_clock_age(rows: pl.DataFrame, knots: pl.DataFrame, assets: pl.DataFrame) -> pl.DataFrame:
    """Straight between knots; beyond them, at the asset's recent duty."""
    knots = knots.select("asset_id", knot_time="time", knot_age="age").sort("knot_time", "knot_age")
    rows = rows.with_columns(key=pl.col("time").fill_null(0)).sort("key")
    for suffix in ("_before", "_after"):
        rows = rows.join_asof(
            knots.rename({"knot_time": f"time{suffix}", "knot_age": f"age{suffix}"}),
            left_on="key",
            right_on=f"time{suffix}",
            by="asset_id",
            strategy="backward" if suffix == "_before" else "forward",
            check_sortedness=False,
        )
    pace = (pl.col("age_after") - pl.col("age_before")) / (pl.col("time_after") - pl.col("time_before"))
    pace = pace.fill_nan(None).fill_null(pl.col("own_per_day").fill_null(24) / DAY)
    elapsed = pl.col("time") - pl.coalesce("time_before", "time_after")
    return rows.join(assets.select("asset_id", "own_per_day"), on="asset_id", how="left").with_columns(
        clock_age=pl.coalesce("age_before", "age_after") + elapsed * pace
    )
