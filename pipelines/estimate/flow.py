"""The `failure_flow` and `mcf` tables."""

import polars as pl

from estimators.flow.by_age import flow_by_age
from estimators.flow.mcf import mean_cumulative_function
from estimators.flow.rate import failure_rate
from pipelines.estimate.levels import Level
from pipelines.estimate.series import GROUPING, RepairedSeries, as_frame
from pipelines.exposure.records import IS_FAILURE


def failure_flow(level: RepairedSeries) -> pl.DataFrame:
    flow = as_frame(flow_by_age(level.histories)).with_columns(axis=pl.lit("age"))
    if isinstance(level, Level):
        flow = pl.concat([flow, flow_by_month(level).with_columns(axis=pl.lit("calendar"))], how="diagonal")
    omega = failure_rate(flow["failures"].to_numpy(), flow["exposure"].to_numpy())
    return level.keyed(flow.with_columns(omega=omega.value, omega_lo=omega.lo, omega_hi=omega.hi), long=True)


def flow_by_month(level: Level) -> pl.DataFrame:
    # A component is exposed whenever its type's assets are.
    shared = [column for column in GROUPING[level.name] if column != "component"]
    exposure = (
        level.fleet.months.with_columns(level=pl.lit(level.name))
        .group_by(*shared, "month")
        .agg(pl.sum("exposure", "hours"))
        .join(level.keys, on=shared)
        .select("series", "month", exposure=pl.when("mixed").then("hours").otherwise("exposure"))
    )
    failures = (
        level.events.filter(IS_FAILURE).group_by("series", "month").agg(failures=pl.len().cast(pl.Int64))
    )
    both = exposure.join(failures, on=["series", "month"], how="full", coalesce=True)
    return both.with_columns(pl.col("exposure", "failures").fill_null(0)).sort("series", "month")


def mcf(level: RepairedSeries) -> pl.DataFrame:
    return level.keyed(as_frame(mean_cumulative_function(level.histories)), long=True)
