"""Each asset's window, cut into the plant's calendar months."""

import polars as pl

from estimators.arrays import change_over
from pipelines.exposure.clocks import Clocks
from pipelines.exposure.moments import local, seconds
from pipelines.exposure.stoppages import Stoppages


def asset_months(windows: pl.DataFrame, stoppages: Stoppages, clocks: Clocks, timezone: str) -> pl.DataFrame:
    first, last = (local(pl.col(edge), timezone).dt.date().dt.month_start() for edge in ("from", "to"))
    months = (
        windows.select("asset", "asset_id", "from", "to", month=pl.date_ranges(first, last, "1mo"))
        .explode("month")
        .with_columns(
            start=_midnight(pl.col("month"), timezone),
            end=_midnight(pl.col("month").dt.offset_by("1mo"), timezone),
        )
        .with_columns(pl.col("start", "end").clip(pl.col("from"), pl.col("to")))
        .filter(pl.col("end") > pl.col("start"))
    )
    asset, start, end = (months[name].to_numpy() for name in ("asset", "start", "end"))
    return months.select(
        "asset_id",
        "month",
        exposure=change_over(clocks.own.age, asset, start, end).clip(min=0),
        hours=change_over(clocks.hours.age, asset, start, end).clip(min=0),
        **stoppages.split(asset, start, end),
    ).drop("uptime_h")


def _midnight(day: pl.Expr, timezone: str) -> pl.Expr:
    def at(hour: int) -> pl.Expr:
        wall = day.cast(pl.Datetime("us")) + pl.duration(hours=hour)
        return seconds(wall.dt.replace_time_zone(timezone, ambiguous="earliest", non_existent="null"))

    # Some zones put their clocks forward at midnight, and then the day starts at one.
    return pl.coalesce(at(0), at(1))
