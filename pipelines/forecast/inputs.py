"""What forecasts need from the warehouse, as frames of numbers. Times are days since 1970."""

from dataclasses import dataclass
from datetime import date, datetime
from zoneinfo import ZoneInfo

import numpy as np
import polars as pl

from connectors.values.ids import id_key
from connectors.warehouse.reader import Reader
from connectors.warehouse.sql_files import sql_beside
from estimators.arrays import Floats, min_by
from estimators.forecast.service import believed_windows
from pipelines.exposure.moments import DAY, moment
from pipelines.settings import Settings

PATH_MONTHS = 12


@dataclass(frozen=True)
class Calendar:
    first_month: date
    edges: Floats  # the start of each month so far, and then the as-of time
    months_ahead: list[date]
    month_ends: Floats  # days from the as-of time


@dataclass(frozen=True)
class Inputs:
    """`asset` and `part` number the rows of `assets` and `components`, which are in order of type."""

    calendar: Calendar
    assets: pl.DataFrame
    components: pl.DataFrame
    failures: pl.DataFrame
    months: pl.DataFrame
    lives: pl.DataFrame
    watched_from: Floats  # asset, origin: as it was believed then
    watched_to: Floats


def read_inputs(warehouse: Reader, as_of: datetime, settings: Settings) -> Inputs:
    def frame(name: str, **parameters: object) -> pl.DataFrame:
        return pl.DataFrame(
            warehouse.connection.sql(sql_beside(__file__, name), params=parameters).to_arrow_table()
        )

    warehouse.connection.execute(sql_beside(__file__, "numbering"))
    assets = _with_settings(frame("assets"), settings)
    calendar = _calendar(assets.select(pl.min("start")).item(), as_of, settings.timezone)
    doubtful = assets.filter(pl.col("undated") | (pl.col("known_from") == "log"))["asset_id"].to_list()
    windows = _windows(
        assets, frame("signs", assets=doubtful or [""], as_of=as_of.timestamp()), calendar.edges
    )
    failures = frame("failures", as_of=as_of.timestamp())
    failures = failures.filter(pl.col("day") <= assets["seen_until"].gather(failures["asset"]))
    asset = failures["asset"]
    trimmed = assets["undated"].gather(asset) & assets["retires"].is_null().gather(asset)
    late = (assets["start_basis"] == "first_record").gather(asset) & (
        failures["day"] < assets["watched_from"].gather(asset)
    )
    return Inputs(
        calendar,
        assets,
        frame("components"),
        failures.filter(
            pl.col("counted") | ((trimmed | late) & (pl.col("day") >= assets["start"].gather(asset)))
        ),
        frame("months", first=calendar.first_month),
        frame("lives"),
        *windows,
    )


def _with_settings(assets: pl.DataFrame, settings: Settings) -> pl.DataFrame:
    """Adds `undated`, `in_service`, and `start`: when watching began before silence was judged."""
    stated = pl.DataFrame(
        [
            (
                name,
                own.retired_on and moment(own.retired_on, settings.timezone).timestamp() / DAY,
                own.observed_from is not None,
                bool(own.in_service),
            )
            for name, own in settings.asset.items()
        ],
        {"key": pl.String, "retires_set": pl.Float64, "observed_set": pl.Boolean, "in_service": pl.Boolean},
        orient="row",
    )
    stated = stated.with_columns(key=id_key(stated["key"])).unique("key", keep="last")
    assets = assets.with_columns(key=id_key(assets["asset_id"]))
    observed = pl.col("observed") | pl.col("observed_set").fill_null(False)
    undated = ~pl.col("age_known") & ~observed
    log_start = (
        pl.coalesce(pl.col("watched_from").filter(~observed).min(), pl.min("watched_from"))
        if settings.observed_from is None
        else pl.lit(moment(settings.observed_from, settings.timezone).timestamp() / DAY)
    )
    return assets.join(stated, on="key", how="left", maintain_order="left").with_columns(
        retires=pl.coalesce("retires_set", "retires"),
        in_service=pl.col("in_service").fill_null(False),
        undated=undated & settings.trim_silence,
        start=pl.when(pl.col("start_basis") == "first_record").then(log_start).otherwise("watched_from"),
    )


def _calendar(start: float, as_of: datetime, timezone: str) -> Calendar:
    zone, now = ZoneInfo(timezone), as_of.timestamp() / DAY
    first, present = datetime.fromtimestamp(start * DAY, zone), as_of.astimezone(zone)
    so_far = (present.year - first.year) * 12 + present.month - first.month
    numbers = range(first.month - 1, first.month + so_far + PATH_MONTHS + 1)
    months = [date(first.year + number // 12, number % 12 + 1, 1) for number in numbers]
    starts = np.array([moment(month, timezone).timestamp() / DAY for month in months])
    edges = np.concatenate([starts[:1], starts[1:][starts[1:] < now], [now]])
    return Calendar(months[0], edges, months[so_far:-1], starts[so_far + 1 :] - now)


def _windows(assets: pl.DataFrame, signs: pl.DataFrame, edges: Floats) -> tuple[Floats, Floats]:
    """Each asset's window as a run at each origin would have found it."""
    start, retires = assets["start"].to_numpy(), assets["retires"].fill_null(np.inf).to_numpy()
    asset, day = signs["asset"].to_numpy(), signs["day"].to_numpy()
    heard_of = np.where(assets["known_from"] == "log", min_by(asset, day, len(assets)), -np.inf)
    undated = assets["undated"].to_numpy()
    judged = undated[asset] & (day >= start[asset]) & (day <= retires[asset])
    first, last = believed_windows(asset[judged], day[judged], start, edges)
    first = np.fmax(first, start[:, None])
    first[np.maximum(heard_of, start)[:, None] > edges] = np.inf
    last[assets["in_service"].to_numpy() | np.isfinite(retires)] = np.nan
    last = np.fmin(last, np.where(retires[:, None] <= edges, retires[:, None], np.inf))
    first[:, -1] = assets["watched_from"]
    last[:, -1] = np.where(assets["end_basis"] == "as_of", np.inf, assets["watched_to"])
    return first, last
