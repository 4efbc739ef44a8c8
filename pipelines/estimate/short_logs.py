"""The `short_log_fits` table: components whose failures are largely those of unseen first lives."""

import numpy as np
import polars as pl

from estimators.life.curve_bounds import log_bounds
from estimators.life.first_lives import fit_with_first_lives
from estimators.life.lives import Lives
from pipelines.estimate.levels import Fleet
from pipelines.estimate.series import LifeSeries

MEAN_LIFE_LIMITS = ("shortest_mean_life", "longest_mean_life")
_PART = ["asset_type", "component"]
_FEW_FAILURES = 5
_ENOUGH_SEEN = 100
_LEAST_FIRST_SHARE = 1 / 3
# Planned renewals before the log would leave parts younger than the fit assumes.
_MOST_PLANNED_SHARE = 0.05
_NEAR = 1.25


def with_short_log_fits(
    series: LifeSeries, fleet: Fleet
) -> tuple[LifeSeries, list[tuple[str, pl.DataFrame]]]:
    """Components' series, their keys gaining MEAN_LIFE_LIMITS for a law to be selected; and the table."""
    short = _short_logs(series.keys.filter("renewed", ~pl.col("has_ready_lives")), fleet)
    if short.is_empty():
        return series, []
    fits = _fits(short.filter("can_fit"), fleet)
    trusted = pl.col("trusted").fill_null(False)
    # With nothing to check it by, a law that rests on a handful of the failures is not selected.
    unsupported = (pl.col("seen_failures") < _FEW_FAILURES) & (pl.col("first_failures") >= 2 * _FEW_FAILURES)
    limits = short.join(fits, on="series", how="left").select(
        "series",
        shortest_mean_life=pl.when(trusted).then(
            pl.min_horizontal("mean_life_lo", pl.col("mean_life") / _NEAR)
        ),
        longest_mean_life=pl.when(trusted)
        .then(pl.max_horizontal("mean_life_hi", pl.col("mean_life") * _NEAR))
        .when(unsupported)
        .then(0.0),
    )
    keys = series.keys.join(limits, on="series", how="left", maintain_order="left")
    return LifeSeries(keys, series.rows), [("short_log_fits", series.keyed(fits))]


def _short_logs(keys: pl.DataFrame, fleet: Fleet) -> pl.DataFrame:
    failed, seen = pl.col("failed"), pl.col("start_seen")
    counts = fleet.lives.group_by(_PART).agg(
        seen_failures=(failed & seen).sum(),
        first_failures=(failed & ~seen).sum(),
        planned=pl.col("ended_by").is_in(["replacement", "overhaul"]).sum(),
    )
    # A log alone lacks the assets that never failed, which would make first lives look short.
    source = pl.col("known_from")
    listed = fleet.windows.group_by("asset_type").agg(
        listed=((source == "log").mean() < 0.5) | (source == "fleet_size").any()
    )
    failures = pl.col("seen_failures") + pl.col("first_failures")
    return (
        keys.select("series", *_PART)
        .join(counts, on=_PART)
        .filter(
            pl.col("first_failures") >= pl.max_horizontal(_FEW_FAILURES, _LEAST_FIRST_SHARE * failures),
            pl.col("seen_failures") < _ENOUGH_SEEN,
        )
        .join(listed, on="asset_type")
        .with_columns(can_fit=pl.col("listed") & (pl.col("planned") <= _MOST_PLANNED_SHARE * failures))
        .sort("series")
    )


def _fits(short: pl.DataFrame, fleet: Fleet) -> pl.DataFrame:
    rows = (
        fleet.lives.filter(pl.col("time") > 0)
        .join(short.select(_PART).with_row_index("number"), on=_PART)
        .join(fleet.windows.select("asset_id", "age_known", "start_basis"), on="asset_id")
        # A window that opens at the asset's own first record is no chance moment in a life.
        .filter(pl.col("start_seen") | (pl.col("start_basis") != "first_record"))
        .with_columns(asset_age=pl.when("age_known").then("asset_age"))
        .sort("number", "time", "failed", "start_seen", "asset_age")
    )
    lives = Lives.of(rows["time"], rows["failed"], series=rows["number"], size=len(short))
    found = fit_with_first_lives(lives, rows["start_seen"].to_numpy(), rows["asset_age"].to_numpy())
    weibull = found.weibull
    mean_lo, mean_hi = log_bounds(weibull.law, weibull.covariance, lambda law: np.log(law.mean_life()))
    figures = {
        **weibull.law.parameters(),
        "shape_lo": found.bounds.shape_lo,
        "shape_hi": found.bounds.shape_hi,
        "wear_score": found.wear_score,
        "mean_life": weibull.law.mean_life(),
        "mean_life_lo": mean_lo,
        "mean_life_hi": mean_hi,
    }
    ok = pl.col("status") == "ok"
    return (
        short.select("series", "first_failures", failures=pl.col("seen_failures") + pl.col("first_failures"))
        .hstack(pl.DataFrame({name: np.where(np.isfinite(v), v, np.nan) for name, v in figures.items()}))
        .with_columns(
            status=pl.Series(weibull.status.tolist(), dtype=pl.String),
            covariance=pl.Series(weibull.covariance.tolist(), dtype=pl.List(pl.List(pl.Float64))),
            trusted=pl.Series(found.agrees) & (short["seen_failures"] > 0),
        )
        .with_columns(pl.when(ok).then("covariance"), trusted=ok & pl.col("trusted"))
        .fill_nan(None)
    )
