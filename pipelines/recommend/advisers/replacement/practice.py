"""Present practice: the ages at which the log shows working parts being replaced."""

import polars as pl

from pipelines.recommend.costs import PART

SHARES = 20
AGES = [f"age_{n}" for n in range(SHARES)]
_RECENT_RENEWALS = 40
_LEAST_PLANNED = 5
_REGULAR = 0.4  # the interquartile range over the median


def present_practice(lives: pl.DataFrame) -> pl.DataFrame:
    """By part: `AGES`, equally likely ages of planned renewal (null for never), and any schedule.

    Only the last year counts, or the last 40 renewals if those go back further, so that a change shows.
    """
    ended, time = pl.col("ended_at"), pl.col("time")
    latest = ended.filter(pl.col("ended_by") != "window_end").top_k(_RECENT_RENEWALS + 1)
    since = pl.when(latest.len() > _RECENT_RENEWALS).then(latest.min()).otherwise(pl.min("started_at"))
    starts = lives.group_by(PART).agg(since=pl.min_horizontal(since, ended.max().dt.offset_by("-1y")))
    before = (pl.col("since") - pl.col("started_at")) / (ended - pl.col("started_at"))
    lives = lives.join(starts, on=PART).with_columns(
        planned=pl.col("ended_by").is_in(["replacement", "overhaul"])
    )
    recent = lives.filter("start_seen", ended > pl.col("since"), time > 0).with_columns(
        entry=time * before.fill_nan(0).clip(0, 1)
    )
    return _planned_ages(recent).join(_schedules(lives, recent), on=PART, how="left")


def _planned_ages(lives: pl.DataFrame) -> pl.DataFrame:
    """Quantiles of Kaplan-Meier's estimate, with failures as the censoring."""
    steps = pl.concat(
        [
            lives.select(*PART, "planned", age="time", step=pl.lit(-1)),
            lives.select(*PART, planned=pl.lit(False), age="entry", step=pl.lit(1)),
        ]
    ).sort(*PART, "age", "step", ~pl.col("planned"))
    at_risk = pl.col("step").cum_sum() + 1
    renewed = (
        steps.with_columns(at_risk=at_risk)
        .filter("planned")
        .with_columns(done=1 - (1 - 1 / pl.col("at_risk")).cum_prod().over(PART))
    )
    reached = [pl.col("age").filter(pl.col("done") >= (n + 0.5) / SHARES).min() for n in range(SHARES)]
    return renewed.group_by(PART).agg(age.alias(name) for age, name in zip(reached, AGES, strict=True))


def _schedules(lives: pl.DataFrame, recent: pl.DataFrame) -> pl.DataFrame:
    """Scattered ages and periods mean replacement on condition, which is no schedule to change."""

    def scatter(name: str) -> pl.Expr:
        values = pl.col(name)
        return ((values.quantile(0.75) - values.quantile(0.25)) / values.median()).fill_nan(None)

    slot = [*PART, "asset_id"]
    periods = (
        lives.filter("planned")
        .sort("ended_at")
        .with_columns(
            period=(pl.col("asset_age") + pl.col("time")).diff().over(slot),
            days=pl.col("ended_at").diff().over(slot).dt.total_seconds(),
        )
        .filter(pl.col("ended_at") > pl.col("since"), pl.col("period") > 0)
        .group_by(PART)
        .agg(
            pl.median("period"),
            by_period=pl.when(pl.len() >= _LEAST_PLANNED).then(
                pl.min_horizontal(scatter("period"), scatter("days"))
            ),
        )
    )
    ages = (
        recent.with_columns(renewals=(pl.col("ended_by") != "window_end").sum().over(PART))
        .filter("planned")
        .group_by(PART)
        .agg(
            age=pl.median("time"),
            by_age=scatter("time"),
            often=pl.len() >= pl.max_horizontal(_LEAST_PLANNED, 0.05 * pl.first("renewals")),
            by_overhaul=(pl.col("ended_by") == "overhaul").mean() > 0.5,
        )
    )
    block = pl.col("by_period") < pl.min_horizontal(_REGULAR, pl.col("by_age") - 0.02)
    aged = pl.col("by_age") < _REGULAR
    return (
        ages.filter("often")
        .join(periods, on=PART, how="left")
        .select(
            *PART,
            "by_overhaul",
            present_policy=pl.when(block)
            .then(pl.lit("block_replacement"))
            .when(aged)
            .then(pl.lit("age_replacement"))
            .otherwise(pl.lit("irregular")),
            present_at=pl.when(block).then("period").otherwise("age"),
        )
    )
