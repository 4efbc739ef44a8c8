"""When each asset was down, and why."""

from dataclasses import dataclass

import polars as pl

from estimators.arrays import Floats, Ints, sum_by
from estimators.exposure.intervals import Intervals, union
from pipelines.exposure.moments import HOUR
from pipelines.exposure.records import IS_FAILURE, IS_PLANNED
from pipelines.settings import Settings

CLOSED_SHARE = 0.95


def close_open_failures(events: pl.DataFrame, as_of: float, settings: Settings) -> pl.DataFrame:
    """Mark as `still_down`, until `as_of`, the last failures whose lack of an end means that."""
    has_end = pl.col("restored_at").is_not_null() | pl.col("end").is_not_null()
    is_last = pl.col("start") == pl.col("start").filter(IS_FAILURE).max().over("asset_id")

    def closes_the_rest(*log: str) -> pl.Expr:
        others = pl.len().over(log) - 1
        return (others > 0) & (has_end.sum().over(log) >= CLOSED_SHARE * others)

    means_down = {
        # The export is the log, unless it is too short to tell, such as tonight's file of a daily series.
        "auto": closes_the_rest("source") | (closes_the_rest("whole") & (pl.len().over("source") <= 40)),
        "still_down": pl.lit(True),
        "unknown": pl.lit(False),
    }[settings.open_failures]
    if events.select(has_end.all()).item():
        return events.with_columns(still_down=False)
    return (
        events.with_columns(whole=pl.lit(0))
        .with_columns(still_down=(IS_FAILURE & ~has_end & is_last & means_down).fill_null(False))
        .with_columns(end=pl.when("still_down").then(as_of).otherwise("end"))
        .drop("whole")
    )


def stopped(events: pl.DataFrame, group: str = "asset") -> Intervals:
    timed = events.select(group, "start", "end").drop_nulls("end")
    return union(timed[group].to_numpy(), timed["start"].to_numpy(), timed["end"].to_numpy())


@dataclass(frozen=True)
class Stoppages:
    """Nested unions, so that where causes overlap repair wins, and then planned work."""

    repair: Intervals
    repair_or_planned: Intervals
    any_cause: Intervals

    def uptime_until(self, asset: Ints, time: Floats) -> Floats:
        """Seconds of uptime from an arbitrary origin: the clock that meters are interpolated along."""
        return time - self.any_cause.covered_until(asset, time)

    def split(self, asset: Ints, start: Floats, end: Floats) -> dict[str, Floats]:
        """How the time from `start` to `end` was spent, under the warehouse's column names."""
        repair = self.repair.covered(asset, start, end)
        maintained = self.repair_or_planned.covered(asset, start, end)
        down = self.any_cause.covered(asset, start, end)
        spans = {
            "watched_h": end - start,
            "uptime_h": end - start - down,
            "repair_downtime_h": repair,
            "planned_downtime_h": maintained - repair,
            "other_downtime_h": down - maintained,
        }
        return {name: span.round(5).clip(min=0) / HOUR for name, span in spans.items()}


def find_stoppages(events: pl.DataFrame) -> Stoppages:
    spans = events.select("asset", "kind", "start", "end")
    return Stoppages(
        stopped(spans.filter(IS_FAILURE)), stopped(spans.filter(IS_FAILURE | IS_PLANNED)), stopped(spans)
    )


def component_downtime(events: pl.DataFrame, windows: pl.DataFrame, stoppages: Stoppages) -> pl.DataFrame:
    """Each component's own share. Shares overlap where two components were down together."""
    cut = (
        events.select("asset", "component", "kind", "start", "end", "counted")
        .join(windows.select("asset", "asset_type", "from", "to"), on="asset")
        .with_columns(pl.col("start", "end").clip(pl.col("from"), pl.col("to")))
        .filter(pl.col("counted") | (pl.col("end") > pl.col("start")))
    )
    slots = cut.select("asset", "asset_type", "component").unique().sort("asset", "component")
    slots = slots.with_columns(slot=pl.int_range(pl.len()))
    cut = cut.join(slots.drop("asset_type"), on=["asset", "component"], maintain_order="left")
    repair, planned = stopped(cut.filter(IS_FAILURE), "slot"), stopped(cut.filter(IS_PLANNED), "slot")
    in_repair = stoppages.repair.covered(slots["asset"].to_numpy()[planned.group], planned.start, planned.end)
    return (
        slots.with_columns(
            repair_downtime_h=sum_by(repair.group, repair.end - repair.start, len(slots)) / HOUR,
            planned_downtime_h=sum_by(planned.group, planned.end - planned.start - in_repair, len(slots))
            / HOUR,
        )
        .group_by("asset_type", "component", maintain_order=True)
        .agg(pl.sum("repair_downtime_h", "planned_downtime_h"))
    )
