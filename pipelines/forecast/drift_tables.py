"""The tables that describe drift: the fits, their charts, and the age to act at for each type."""

import numpy as np
import polars as pl

from estimators.drift.fleet import act_age, fleet_drift
from pipelines.exposure.moments import DAY, from_seconds
from pipelines.forecast.drift import PEERS, Drift

LEAST_PATHS = 5
_KEY = ("asset_type", "asset_id", "parameter")
_POINTS = 10  # of the fitted part, and of the forecast


def drift_fits(present: pl.DataFrame) -> pl.DataFrame:
    return present.select(
        *(
            *_KEY,
            "status",
            "model",
            "model_weight",
            "unit",
            "readings",
            "started_by",
            "start_age",
            "last_age",
        ),
        *("last_value", "fitted_value", "slope", "measurement_sd", "wander_sd", "lower_limit", "upper_limit"),
        *("side", "check_interval", "warning_level", "warning"),
        level=pl.lit("asset"),
    )


def drift_paths(drift: Drift, present: pl.DataFrame, readings: pl.DataFrame) -> pl.DataFrame:
    fitted = present.drop_nulls("fit")
    fits = drift.fits.take(fitted["fit"].to_numpy())
    # A little past the median crossing, so that the chart shows the band meeting the limit.
    to_limit = 1.25 * (fitted["age"] + fitted["median_left"]).to_numpy() - 1.25 * fits.end
    reach = np.where(np.isfinite(to_limit), np.maximum(to_limit, 0.1 * fits.span), 0.5 * fits.span)
    past, future = np.linspace(-1, 0, _POINTS), np.linspace(0, 1, _POINTS + 1)[1:]
    age = fits.end[:, None] + np.hstack([fits.span[:, None] * past, reach[:, None] * future])
    value, lo, hi = fits.band(age)
    days = (pl.col("point") - pl.col("age")) / pl.col("use_per_day")
    curve = (
        fitted.select("track", "age", "now", "use_per_day")[np.repeat(np.arange(len(fitted)), 2 * _POINTS)]
        .with_columns(point=age.ravel(), value=value.ravel(), lo=lo.ravel(), hi=hi.ravel())
        .select(
            *("track", "value", "lo", "hi"),
            kind=pl.when(pl.int_range(pl.len()) % (2 * _POINTS) < _POINTS)
            .then(pl.lit("fitted"))
            .otherwise(pl.lit("forecast")),
            age="point",
            time=pl.when(days.abs() < 36_525).then(pl.col("now") + days * DAY),
        )
    )
    is_present = pl.col("path").is_in(present["path"].drop_nulls().implode())
    kind = pl.when("outlier").then(pl.lit("outlier")).when(is_present).then(pl.lit("reading"))
    read = readings.select("track", "age", "time", "value", kind=kind.otherwise(pl.lit("earlier")))
    return (
        pl.concat([read, curve], how="diagonal")
        .join(present.select("track", *_KEY), on="track", maintain_order="left")
        .with_columns(level=pl.lit("asset"), dated_at=from_seconds(pl.col("time")))
        .drop("track", "time")
    )


def with_origin(paths: pl.DataFrame) -> pl.DataFrame:
    """`born` is the age at which a path began, where that was seen: at a restart, or from new."""
    has_true_age = (pl.col("axis") == "age") | (pl.col("on_clock") & pl.col("age_known"))
    from_new = has_true_age & (pl.col("start_age") <= 2 * pl.col("check_interval"))
    restarted = pl.col("started_by") != "first_reading"
    return paths.with_columns(born=pl.when(restarted).then("start_age").when(from_new).then(0.0))


def drift_act_ages(drift: Drift, required: float) -> pl.DataFrame:
    paths = with_origin(drift.paths).with_columns(length=pl.col("last_age") - pl.col("born"))
    fleets = (
        paths.group_by(PEERS, maintain_order=True)
        .agg(
            pl.max("lower_limit", "upper_limit"),
            differ=(pl.col("lower_limit").drop_nulls().n_unique() > 1)
            | (pl.col("upper_limit").drop_nulls().n_unique() > 1),
        )
        .with_row_index("fleet")
    )
    # A path that has only just begun says little of later ages, and its errors would pass for spread.
    seen = (
        paths.drop_nulls(["fit", "born"])
        .filter(~pl.col("present") | (pl.col("length") >= pl.median("length").over(PEERS) / 2))
        .join(fleets.select("fleet", *PEERS), on=PEERS, nulls_equal=True, maintain_order="left")
    )
    fleet = seen["fleet"].cast(pl.Int64).to_numpy()
    curves = fleet_drift(drift.fits.take(seen["fit"].to_numpy()), seen["born"].to_numpy(), fleet, len(fleets))
    found = act_age(curves, fleets["lower_limit"].to_numpy(), fleets["upper_limit"].to_numpy(), required)
    status = (
        pl.when(pl.col("lower_limit").is_null() & pl.col("upper_limit").is_null()).then(pl.lit("no_limit"))
        .when("differ").then(pl.lit("limits_differ"))
        .when(pl.col("paths") < LEAST_PATHS).then(pl.lit("too_few_paths"))
        .when(pl.col("act_at").is_nan()).then(pl.lit("beyond_horizon"))
        .otherwise(pl.lit("ok"))
    )  # fmt: skip
    return fleets.with_columns(
        paths=np.bincount(fleet, minlength=len(fleets)), act_at=found.age, mean=found.mean, sd=found.sd
    ).select(
        *PEERS,
        "paths",
        pl.when(status == "ok").then(pl.col("act_at", "mean", "sd")),
        status=status,
        required=pl.lit(required),
        level=pl.lit("type"),
    )
