"""The log as these advisers read it. Times are in days since 1970, and ages in the unit of the type."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import polars as pl

from estimators.arrays import Floats, Ints
from pipelines.estimate.indicators import ENOUGH_KNOWN
from pipelines.recommend.costs import PART, priced_events, series_costs
from pipelines.recommend.facts import Facts
from pipelines.recommend.rounding import assets_in_service

Row = dict[str, Any]
YEAR = 365.25
TASK = ["asset_type", "kind", "task"]


@dataclass(frozen=True)
class Log:
    """`assets` are numbered by `asset` and `type`, and `events` are in order of asset and start.

    `types` gives each type's `unit`, and the `failure_cost` of one record in its `measure`.
    """

    facts: Facts
    assets: pl.DataFrame
    events: pl.DataFrame
    types: dict[str, Row]

    @cached_property
    def failures(self) -> pl.DataFrame:
        return self.events.filter(kind="failure")

    @cached_property
    def incidents(self) -> pl.DataFrame:
        """One asset's failures on one day, or during one repair, are one incident, of so many `records`."""
        new = (pl.col("asset") != pl.col("asset").shift()) | (
            (pl.col("day") != pl.col("day").shift()) & (pl.col("start") >= pl.col("end").shift())
        )
        rows = self.failures.select("asset", "asset_type", "component", "day", "start", "end", "age")
        first = rows.with_row_index("row").filter(new.fill_null(True))
        return first.with_columns(records=pl.col("row").shift(-1, fill_value=len(rows)) - pl.col("row"))

    @cached_property
    def visits(self) -> pl.DataFrame:
        """One row for each day on which a task was done to an asset, in order of task, asset and start."""
        work = self.events.filter(
            pl.col("kind").is_in(["preventive", "inspection", "replacement", "overhaul"])
        )
        known = [
            pl.when(pl.col(n).count() > 0).then(pl.sum(n)).alias(n) for n in ("direct", "lost", "down_h")
        ]
        # Numbers group and sort several times faster than text.
        coded = {name: pl.Enum(work[name].unique().drop_nulls().sort()) for name in TASK}
        return (
            work.cast(pl.Schema(coded))
            .group_by(*TASK, "asset", "day")
            .agg(pl.min("start", "age"), pl.max("end", "rate"), *known)
            .sort(*TASK, "asset", "day")
            .with_columns(pl.col(TASK).cast(pl.String))
        )

    def in_service(self, asset_type: str) -> pl.DataFrame:
        return self.assets.filter("in_service", asset_type=asset_type)

    def incidents_until(self, asset: Ints, moment: Floats) -> Ints:
        """How many rows of `incidents` come no later than each asset's moment."""
        return np.searchsorted(self._incident_keys, time_key(asset, moment), side="right")

    @cached_property
    def _incident_keys(self) -> Ints:
        return time_key(self.incidents["asset"].to_numpy(), self.incidents["start"].to_numpy())


def time_key(asset: Ints, moment: Floats) -> Ints:
    """Sorts by asset and then by the second."""
    key: Ints = (asset.astype(np.int64) << 36) + np.rint(moment * 86400).astype(np.int64)
    return key


def read_log(facts: Facts) -> Log:
    mixed = pl.col("unit").n_unique().over("asset_type") > 1
    duty = assets_in_service(facts).select("asset_id", "use_per_day", in_service=True)
    assets = (
        facts["asset_windows"]
        .join(duty, on="asset_id", how="left")
        .sort("asset_type", "asset_id")
        .with_columns(
            pl.col("in_service").fill_null(False),
            pl.col("use_per_day").fill_null(0),
            mixed=mixed,
            asset=pl.int_range(pl.len()),
            type=pl.col("asset_type").rle_id().cast(pl.Int64),
            unit=pl.when(mixed).then(pl.lit("h")).otherwise("unit"),
            entry=pl.when(mixed).then("hours_from").otherwise("age_from"),
            exit=pl.when(mixed).then("hours_to").otherwise("age_to"),
            since=_days("watched_from"),
            until=_days("watched_to"),
        )
    )
    priced = priced_events(facts)
    events = (
        priced.join(assets.select("asset_id", "asset", "mixed"), on="asset_id")
        .join(facts["events"].select("event_no", "kind_text"), on="event_no")
        .select(
            *("asset", "asset_type", "component", "kind", "direct", "lost", "down_h", "rate"),
            task=pl.coalesce("kind_text", "kind"),
            age=pl.when("mixed").then("hours").otherwise("age"),
            day=pl.col("started_at").dt.convert_time_zone(facts.settings.timezone).dt.date(),
            start=_days("started_at"),
            end=_days("started_at") + pl.col("duration_h").fill_null(0) / 24,
        )
        .sort("asset", "start", "end", "component")
    )
    types = _failure_costs(series_costs(facts, priced), events.filter(kind="failure")).join(
        assets.select("asset_type", "unit").unique(), on="asset_type"
    )
    return Log(facts, assets, events, {row["asset_type"]: row for row in types.to_dicts()})


def _days(column: str) -> pl.Expr:
    return pl.col(column).dt.epoch("s") / 86400


def _failure_costs(costs: pl.DataFrame, failures: pl.DataFrame) -> pl.DataFrame:
    """A type's failure is the mix of its components', whose costs the parts list may give."""
    priced = (pl.col("measure") == "money") * pl.col("len")
    mixes = (
        failures.group_by(PART)
        .len()
        .join(costs, on=PART)
        .group_by("asset_type")
        .agg(
            mix=pl.when(priced.sum() >= ENOUGH_KNOWN * pl.sum("len")).then(
                (priced * pl.col("failure_cost")).sum() / priced.sum()
            ),
            listed=(pl.col("cost_basis").is_in(["parts", "parts_and_log"])).any(),
        )
    )
    hours = failures.group_by("asset_type").agg(failure_h=pl.mean("down_h"))
    mixed = pl.col("mix").is_not_null() & pl.col("listed")
    return (
        costs.filter(pl.col("component").is_null())
        .join(mixes, on="asset_type", how="left")
        .join(hours, on="asset_type", how="left")
        .select(
            "asset_type",
            "failure_h",
            "doubt",
            failure_cost=pl.when(mixed).then("mix").otherwise("failure_cost"),
            measure=pl.when(mixed).then(pl.lit("money")).otherwise("measure"),
            cost_basis=pl.when(mixed).then(pl.lit("parts_and_log")).otherwise("cost_basis"),
        )
    )
