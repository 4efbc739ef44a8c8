"""Series from the ready tables `lifetimes` and `histories`."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from connectors.errors import InputError
from connectors.notes import N_, Note
from connectors.recognition.units import HOURS_IN
from pipelines.estimate.series import (
    KEY,
    LevelName,
    LifeSeries,
    RepairedSeries,
    keys_of,
    life_series,
    numbered,
)
from pipelines.exposure.records import IS_FAILURE, UNTYPED
from pipelines.remarks import about_assets, listing

# Calling a bare "time" hours would be a silent guess.
UNNAMED_UNIT = "units"


@dataclass(frozen=True)
class ReadyHistories:
    levels: list[RepairedSeries]
    notes: list[Note]


def ready_lives(lifetimes: pl.DataFrame) -> LifeSeries:
    rows = lifetimes.with_columns(
        level=pl.when(pl.col("component").is_null()).then(pl.lit("type")).otherwise(pl.lit("component")),
        asset_type=pl.col("asset_type").fill_null(UNTYPED),
        asset_id=pl.lit(None, pl.String),
    )
    rows = _in_one_unit(rows, ["asset_type", "component"], ["time", "entry", "time_upper"])
    rows = rows.sort(KEY).with_columns(series=pl.struct(KEY).rle_id().cast(pl.Int64))
    return life_series(rows.select("series", *KEY, "unit").unique(maintain_order=True), rows)


def ready_histories(histories: pl.DataFrame, windows: pl.DataFrame) -> ReadyHistories:
    """A log says more than ages do, so it keeps the fleet level and every type that it has."""
    rows = histories.with_columns(
        asset_type=pl.col("asset_type").min().over("asset_id").fill_null(UNTYPED),
    )
    logged = pl.col("asset_type").is_in(windows["asset_type"].unique().to_list())
    notes = _shadowed(rows.filter(logged))
    rows = _in_one_unit(rows.filter(~logged), ["asset_type"], ["age"])
    if rows.is_empty():
        return ReadyHistories([], notes)

    age, kind = pl.col("age"), pl.col("kind")
    assets = rows.group_by("asset_id", "asset_type", "unit").agg(
        age_from=pl.min_horizontal(age.filter(kind == "start").min().fill_null(0), age.min()),
        age_to=age.max(),
        ended=(kind == "end").any(),
        overrun=age.max() > age.filter(kind == "end").max(),
    )
    unended = N_(
        "Histories with no end row ({count}) are watched only up to their last failure, which overstates "
        "the failure rate if they ran on: {assets}. Add a row of kind end for each."
    )
    overrun = N_(
        "Histories with failures after their end row ({count}) are watched up to the last one: {assets}."
    )
    notes += about_assets("history_without_end", "warning", unended, assets.filter(~pl.col("ended")))
    notes += about_assets("history_past_end", "warning", overrun, assets.filter("overrun"))

    names: list[LevelName] = ["type", "asset"]
    if windows.is_empty() and assets["unit"].n_unique() == 1:
        names.insert(0, "fleet")
    failures = rows.filter(IS_FAILURE).select("asset_id", "age", "kind")
    return ReadyHistories([_level(name, assets, failures) for name in names], notes)


def _level(name: LevelName, assets: pl.DataFrame, failures: pl.DataFrame) -> RepairedSeries:
    members = numbered(assets, name)
    events = failures.join(members.select("asset_id", "series", "member"), on="asset_id")
    return RepairedSeries(keys_of(members, name), name, members, events.sort("member", "age"))


def _shadowed(rows: pl.DataFrame) -> list[Note]:
    template = N_(
        "The log has these types too, so their ready histories enter no statistic: {types}. "
        "Give the histories an asset_type of their own."
    )
    types = rows["asset_type"].unique().sort().to_list()
    return [Note("histories_shadowed", "warning", template, {"types": listing(types)})] if types else []


def _in_one_unit(rows: pl.DataFrame, series: Sequence[str], ages: Sequence[str]) -> pl.DataFrame:
    """Units of time that differ within a series become hours; other units cannot be joined."""
    rows = rows.with_columns(pl.col("unit").fill_null(UNNAMED_UNIT))
    mixed = pl.col("unit").n_unique().over(series) > 1
    hours = pl.col("unit").replace_strict(HOURS_IN, default=None, return_dtype=pl.Float64)
    for row in rows.filter(mixed & hours.is_null()).sort("source", "source_row").head(1).to_dicts():
        own = rows.filter(pl.col(name).eq_missing(row[name]) for name in series)
        raise InputError(
            f"{row['source']}, row {row['source_row']}",
            f"one series has ages in units that cannot be joined: {listing(sorted(set(own['unit'])))}.",
            "Convert them to one unit, or give each its own asset_type, such as under [source.constants].",
        )
    return rows.with_columns(
        pl.col(ages) * pl.when(mixed).then(hours).otherwise(1.0),
        unit=pl.when(mixed).then(pl.lit("h")).otherwise("unit"),
    )
