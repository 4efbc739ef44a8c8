"""The life left to each renewed component of each asset in service, from its age."""

import numpy as np
import polars as pl

from connectors.recognition.units import HOURS_IN
from estimators.life.laws import law_from_json
from estimators.life.remaining import remaining
from pipelines.exposure.moments import seconds
from pipelines.forecast.remaining_life_rows import RISK_DAYS

LEAST_FAILURES = 5
_RIDGE_ERROR = 0.7  # a parameter's relative standard error
_PART = ["asset_type", "component"]
_FIGURES = ("lo", "tenth", "median_left", "hi", "p_30_days")


def by_age(lives: pl.DataFrame, fits: pl.DataFrame, windows: pl.DataFrame) -> pl.DataFrame:
    """`lives` are those still running, `fits` the components' `life_fits`, and `windows` have their duty."""
    wears = fits.filter(distribution="weibull").select(*_PART, wears=pl.col("shape_lo") > 1)
    laws = (
        _usable_laws(fits)
        .join(wears, on=_PART, how="left")
        .select(
            *_PART, "parameters", "covariance", "failures", "fit_verdict", "wears",
            model="distribution", law_unit="unit",
        )
    )  # fmt: skip
    assets = windows.filter(end_basis="as_of").select(
        "asset_id", "age_known", "own_per_day", "hours_per_day", now=seconds(pl.col("watched_to"))
    )
    in_hours = [
        pl.col(name).replace_strict(HOURS_IN, default=None, return_dtype=pl.Float64)
        for name in ("unit", "law_unit")
    ]
    unseen = pl.when("age_known").then("asset_age").otherwise(np.inf)
    parts = (
        lives.join(assets, on="asset_id")
        .join(fits.filter(~pl.col("renewed")), on=_PART, how="anti")
        .join(laws, on=_PART, how="left")
        .with_columns(
            age="time",
            age_is_lower_bound=~pl.col("start_seen"),
            unseen=pl.when("start_seen").then(0.0).otherwise(unseen),
            use_per_day=pl.when(pl.col("unit") == "h").then("hours_per_day").otherwise("own_per_day"),
            to_law=pl.when(pl.col("unit") == pl.col("law_unit"))
            .then(1.0)
            .otherwise(in_hours[0] / in_hours[1]),
        )
        .with_columns(status=_status())
        .sort(*_PART, "asset_id")
    )
    is_known = pl.col("status").is_in(["ok", "poor_fit"])
    unknown = parts.filter(~is_known).with_columns(pl.lit(None, pl.Float64).alias(name) for name in _FIGURES)
    known = [_with_figures(rows) for rows in parts.filter(is_known).partition_by("model")]
    return pl.concat([unknown, *known]).with_columns(
        parameter=pl.lit(None, pl.String),
        model=pl.when(is_known).then("model"),
        act_within=pl.when(pl.col("wears") & (pl.col("model") != "exponential")).then("tenth"),
    )


def _usable_laws(fits: pl.DataFrame) -> pl.DataFrame:
    """The selected law, or the Weibull where a diffusion law lies on a ridge that no covariance describes."""
    error = pl.max_horizontal(pl.col("shape_se") / pl.col("shape"), pl.col("scale_se") / pl.col("scale"))
    on_ridge = (pl.col("distribution").is_in(["dm", "dn"]) & (error > _RIDGE_ERROR)).fill_null(False)
    return (
        fits.filter(pl.col("selected") | (pl.col("distribution") == "weibull"), renewed=True, status="ok")
        .sort(on_ridge, ~pl.col("selected"))
        .unique(_PART, keep="first")
    )


def _status() -> pl.Expr:
    return (
        pl.when(pl.col("failures").fill_null(0) < LEAST_FAILURES)
        .then(pl.lit("too_few_failures"))
        .when(pl.col("to_law").is_null())
        .then(pl.lit("unit_mismatch"))
        .when(pl.col("fit_verdict") == "poor")
        .then(pl.lit("poor_fit"))
        .otherwise(pl.lit("ok"))
    )


def _with_figures(parts: pl.DataFrame) -> pl.DataFrame:
    """The parts all follow one kind of law."""
    laws = parts.unique(_PART, keep="first", maintain_order=True)
    to_law = parts["to_law"].to_numpy()
    found = remaining(
        law_from_json(laws["model"][0], laws["parameters"]),
        np.array(laws["covariance"].to_list()),
        laws["failures"].to_numpy(),
        parts.select(pl.struct(_PART).rle_id().cast(pl.Int64)).to_series().to_numpy(),
        parts["age"].to_numpy() * to_law,
        parts["unseen"].to_numpy() * to_law,
        parts["use_per_day"].to_numpy() * RISK_DAYS * to_law,
    )
    figures = [*(left / to_law for left in (found.lo, found.tenth, found.median, found.hi)), found.chance]
    return parts.with_columns(pl.Series(name, values) for name, values in zip(_FIGURES, figures, strict=True))
