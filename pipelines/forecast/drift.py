"""Each parameter's present path, and its time to the limit."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from estimators.drift.crossing import chance_reached, crossing_ages, trend, warning_level
from estimators.drift.fit import fit_paths
from estimators.drift.paths import Paths
from estimators.drift.readings import LEAST_READINGS, Readings
from estimators.drift.shapes import SHAPES
from pipelines.forecast.remaining_life_rows import RISK_DAYS

PEERS = ["asset_type", "parameter", "unit"]
DRIFTING = ["ok", "reading_overdue", "beyond_horizon"]


@dataclass(frozen=True)
class Drift:
    """`paths` has every path, finished ones too; its column `fit` is the row of `fits`, or null."""

    paths: pl.DataFrame
    fits: Paths


def fit_drift(tracks: pl.DataFrame, paths: pl.DataFrame, readings: pl.DataFrame) -> Drift:
    enough = pl.col("readings") >= LEAST_READINGS
    paths = paths.join(tracks, on="track", maintain_order="left").with_columns(
        fit=pl.when(enough).then(enough.cum_sum().cast(pl.Int64) - 1)
    )
    fitted = paths.filter(enough)
    rows = readings.join(fitted.select("path", "fit"), on="path", maintain_order="left")
    peers = fitted.select(PEERS).unique(maintain_order=True).with_row_index("peers")
    group = fitted.join(peers, on=PEERS, nulls_equal=True, maintain_order="left")["peers"].cast(pl.Int64)
    fits = fit_paths(
        Readings.of(*(rows[name].to_numpy() for name in ("fit", "age", "value"))),
        group.to_numpy(),
        fitted["lower_limit"].to_numpy(),
        fitted["upper_limit"].to_numpy(),
    )
    return Drift(paths, fits)


def present_paths(drift: Drift) -> pl.DataFrame:
    """The present paths of assets in service, with the columns of `drift_fits` and `remaining_life`."""
    rows = drift.paths.filter("present", "in_service")
    fitted = rows.drop_nulls("fit")
    fits = drift.fits.take(fitted["fit"].to_numpy())
    now = trend(fits)
    described = fitted.select("fit").with_columns(
        model=pl.Series(np.array(SHAPES)[fits.best].tolist(), dtype=pl.String),
        model_weight=fits.weight.max(axis=1),
        fitted_value=now.value,
        slope=now.slope,
        significant=now.significant,
        measurement_sd=np.sqrt(fits.error),
        wander_sd=np.sqrt(fits.of_best(fits.wander.T) / fits.span),
    )
    rows = _with_side(rows.join(described, on="fit", how="left", maintain_order="left"))

    fitted = rows.drop_nulls("fit")
    limit, side, age = (fitted[name].to_numpy() for name in ("limit", "toward", "age"))
    ages = crossing_ages(fits, limit, side)
    ahead = age + RISK_DAYS * fitted["use_per_day"].to_numpy()
    approaching = np.where(fitted["approaching"].to_numpy(), ages[:, 1], np.inf)
    lo, median, hi = (ages - age[:, None]).clip(min=0).T
    forecast = fitted.select("fit").with_columns(
        lo=lo,
        median_left=median,
        hi=hi,
        p_30_days=chance_reached(fits, limit, side, ahead[:, None])[:, 0],
        warning_level=warning_level(fits, limit, side, fitted["check_interval"].to_numpy(), approaching),
    )
    rows = rows.join(forecast, on="fit", how="left", maintain_order="left").with_columns(status=_status())

    def shown(name: str, once_crossed: float) -> pl.Expr:
        figure = pl.when(pl.col("status").is_in(DRIFTING)).then(name)
        return pl.when("crossed").then(once_crossed).otherwise(figure).alias(name)

    past_warning = pl.col("toward") * (pl.col("last_value") - pl.col("warning_level").fill_nan(None)) >= 0
    return rows.with_columns(
        *(shown(name, 0.0) for name in ("lo", "median_left", "hi")),
        shown("p_30_days", 1.0),
        warning=pl.col("crossed") | past_warning,
        side=pl.col("toward").replace_strict(
            {1.0: "upper", -1.0: "lower"}, default=None, return_dtype=pl.String
        ),
        component=pl.lit(None, pl.String),
        age_is_lower_bound=False,
    ).with_columns(act_within="lo")


def _with_side(rows: pl.DataFrame) -> pl.DataFrame:
    """The limit that is crossed, else the one approached, else the nearer."""
    value, lower, upper = pl.col("last_value"), pl.col("lower_limit"), pl.col("upper_limit")
    moving = pl.when("significant").then(pl.col("slope").sign())
    toward = (
        pl.when(value >= upper).then(1.0)
        .when(value <= lower).then(-1.0)
        .when(lower.is_null()).then(pl.when(upper.is_not_null()).then(1.0))
        .when(upper.is_null()).then(-1.0)
        .otherwise(pl.coalesce(moving, pl.when(upper - value <= value - lower).then(1.0), -1.0))
    )  # fmt: skip
    return rows.with_columns(toward=toward).with_columns(
        limit=pl.when(pl.col("toward") > 0).then(upper).otherwise(lower),
        crossed=((value >= upper) | (value <= lower)).fill_null(False),
        approaching=(moving == pl.col("toward")).fill_null(False),
    )


def _status() -> pl.Expr:
    first_that_holds = {
        "limit_crossed": pl.col("crossed"),
        "no_limit": pl.col("limit").is_null(),
        "too_few_readings": pl.col("fit").is_null(),
        "no_drift": ~pl.col("significant"),
        "moving_away": ~pl.col("approaching"),
        "beyond_horizon": ~pl.col("median_left").is_finite(),
        "reading_overdue": pl.col("median_left") == 0,
    }
    return pl.coalesce(
        *(pl.when(holds).then(pl.lit(name)) for name, holds in first_that_holds.items()), pl.lit("ok")
    )
