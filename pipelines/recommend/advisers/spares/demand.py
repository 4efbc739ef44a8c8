"""The mean and variance of the spares that each part's users will take, by failures and by planned work."""

import numpy as np
import polars as pl

from estimators.life.laws import Weibull
from estimators.spares.wear import failures_ahead
from pipelines.recommend.facts import Facts

SERIES = ["asset_type", "component"]
PRACTICE_DAYS = 1096  # present practice is that of the last three years
LEAST_FAILURES = 8
# Beyond these shares, ages alone do not say when parts will be changed.
MOST_PLANNED, MOST_UNSEEN = 0.1, 0.25


def pooled_demand(facts: Facts, users: pl.DataFrame) -> pl.DataFrame:
    """By part. `users` are series with their `part` and `days`; `mean` is null where one has no forecast."""
    windows = facts["asset_windows"]
    in_service = windows.group_by("asset_type").agg(assets=facts.advised.sum())
    history = (
        facts["component_lives"]
        .group_by(SERIES)
        .agg(failures=pl.sum("failed"), renewals=(pl.col("ended_by") != "window_end").sum())
    )
    users = _left(users.join(in_service, on="asset_type", how="left"), history).fill_null(0)
    users = _left(_left(users, _forecast(facts["forecasts"], users)), _planned(facts, users))
    users = _left(_left(users, _by_ages(facts, users)), _plan_jobs(facts, users))
    # A forecast far above what the ages explain has seen a change that the fit has not.
    by_ages = (pl.col("mean") <= pl.col("aged") + 2 * pl.col("aged_variance").sqrt() + 1).fill_null(False)
    return (
        users.with_columns(pl.col("planned", "planned_variance").fill_null(0), by_ages=by_ages)
        .with_columns(
            mean=pl.when(pl.col("assets") == 0).then(0).when("by_ages").then("aged").otherwise("mean"),
            variance=pl.when("by_ages").then("aged_variance").otherwise("variance"),
        )
        .sort(SERIES)
        .group_by("part")
        .agg(
            pl.sum("assets", "renewals", "planned", "plan_jobs"),
            # Jobs that only bring present practice forward are in `planned` already.
            plan_extra=(pl.col("plan_jobs") - pl.col("planned")).clip(0).sum(),
            mean=pl.when(~pl.col("mean").has_nulls()).then(pl.sum("mean") + pl.sum("planned")),
            variance=pl.sum("variance") + pl.sum("planned_variance"),
            model=pl.when(pl.col("by_ages").any()).then(pl.lit("ages")).otherwise(pl.lit("forecast")),
        )
    )


def _left(users: pl.DataFrame, more: pl.DataFrame) -> pl.DataFrame:
    return users.join(more, on=SERIES, how="left")


def _plan_jobs(facts: Facts, users: pl.DataFrame) -> pl.DataFrame:
    """The work plan's replacements that fall due before an order placed today could meet them."""
    jobs = [
        (advice.asset_type, advice.component, (job.due_on - facts.today).days)
        for advice in facts.advice
        if advice.action in ("replace_at_age", "replace_now")
        for job in advice.jobs
    ]
    schema = {"asset_type": pl.String, "component": pl.String, "due_in": pl.Int64}
    return (
        pl.DataFrame(jobs, schema=schema, orient="row")
        .join(users.select(*SERIES, "days"), on=SERIES)
        .filter(pl.col("due_in") <= pl.col("days"))
        .group_by(SERIES)
        .agg(plan_jobs=pl.len().cast(pl.Int64))
    )


def _forecast(forecasts: pl.DataFrame, users: pl.DataFrame) -> pl.DataFrame:
    """Straight between the horizons, and at the last stretch's pace beyond them."""
    days, horizon, expected, dispersion = map(pl.col, ("days", "horizon_days", "expected", "dispersion"))
    start = horizon.shift(fill_value=0).over(SERIES)
    before = expected.shift(fill_value=0).over(SERIES)
    earlier = dispersion.shift().over(SERIES).fill_null(dispersion)
    along = (days - start) / (horizon - start)
    return (
        forecasts.filter(level="component", status="ok")
        .join(users.select(*SERIES, "days"), on=SERIES)
        .sort(*SERIES, "horizon_days")
        .with_columns(
            mean=(before + along * (expected - before)).clip(0),
            dispersion=earlier + along.clip(0, 1) * (dispersion - earlier),
        )
        .filter(days > start)
        .unique(SERIES, keep="last")
        .select(*SERIES, "mean", variance=pl.col("mean") + dispersion * pl.col("mean") ** 2)
    )


def _planned(facts: Facts, users: pl.DataFrame) -> pl.DataFrame:
    """At the recent rate for each asset, as scattered as it has been, since planned work comes in rounds."""

    def days_ago(moment: str) -> pl.Expr:
        return (pl.max("watched_to") - pl.col(moment)).dt.total_seconds() / 86_400

    windows = facts["asset_windows"]
    since, until = (days_ago(name).clip(0, PRACTICE_DAYS) for name in ("watched_from", "watched_to"))
    watched = (
        windows.with_columns(since=since, until=until, watched_to=pl.max("watched_to"))
        .group_by("asset_type")
        .agg(pl.max("watched_to"), span=pl.max("since"), asset_days=pl.sum("since") - pl.sum("until"))
    )
    days, changes = pl.col("days"), pl.col("changes")
    blocks = (pl.col("span") / days).floor().clip(1)
    mean = pl.col("assets") * days * changes / pl.col("asset_days")
    scatter = (pl.col("squares") / changes - changes / blocks) * blocks / (blocks - 1).clip(1)
    return (
        facts["component_lives"]
        .filter(pl.col("ended_by").is_in(["replacement", "overhaul"]))
        .join(watched.filter(pl.col("asset_days") > 0), on="asset_type")
        .with_columns(ago=days_ago("ended_at"))
        .filter(pl.col("ago") < PRACTICE_DAYS)
        .join(users.select(*SERIES, "days", "assets"), on=SERIES)
        .with_columns(block=(pl.col("ago") / pl.col("span") * blocks).floor().clip(0, blocks - 1))
        .group_by(*SERIES, "days", "assets", "span", "asset_days", "block")
        .agg(count=pl.len().cast(pl.Float64))
        .group_by(*SERIES, "days", "assets", "span", "asset_days")
        .agg(changes=pl.sum("count"), squares=(pl.col("count") ** 2).sum())
        .select(*SERIES, planned=mean, planned_variance=(mean + mean**2 / changes) * scatter.clip(1))
    )


def _by_ages(facts: Facts, users: pl.DataFrame) -> pl.DataFrame:
    fits = (
        facts["life_fits"]
        .filter(level="component", distribution="weibull", status="ok", renewed=True)
        .filter(pl.col("shape_lo") > 1, pl.col("failures") >= LEAST_FAILURES)
        .filter(pl.col("fit_verdict").ne_missing("poor"))
        .select(*SERIES, "unit", "shape", "scale", "covariance", fitted="failures")
        .join(users.filter(pl.col("failures") >= (1 - MOST_PLANNED) * pl.col("renewals")), on=SERIES)
    )
    fitted = (
        facts["remaining_life"]
        .filter(pl.col("parameter").is_null())
        .select(*SERIES, "unit", "age", "use_per_day", unseen="age_is_lower_bound")
        .drop_nulls()
        .join(fits.select(*SERIES, "unit", "assets", "days", "shape", "scale"), on=[*SERIES, "unit"])
        .filter(pl.len().over(SERIES) == pl.col("assets"), pl.mean("unseen").over(SERIES) <= MOST_UNSEEN)
        .sort(*SERIES, "age", "use_per_day")
    )
    fits = fits.join(fitted, on=SERIES, how="semi").sort(SERIES)
    age, shape, scale = pl.col("age"), pl.col("shape"), pl.col("scale")
    # A part whose fitting was not seen is taken to be well on its way to the median age at failure.
    median_age = scale * ((age / scale) ** shape + np.log(2)) ** (1 / shape)
    mean, variance = failures_ahead(
        Weibull(fits["shape"].to_numpy(), fits["scale"].to_numpy()),
        np.array(fits["covariance"].to_list(), dtype=np.float64).reshape(-1, 2, 2),
        fits["fitted"].to_numpy(),
        fitted.select(pl.struct(SERIES).rle_id().cast(pl.Int64)).to_series().to_numpy(),
        fitted.select(age + pl.col("unseen") * 0.6 * (median_age - age)).to_series().to_numpy(),
        (fitted["use_per_day"] * fitted["days"]).to_numpy(),
    )
    return fits.select(SERIES).with_columns(aged=pl.Series(mean), aged_variance=pl.Series(variance))
