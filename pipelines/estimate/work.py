"""The tables of maintenance and repair work: how often, how long and how dear."""

import polars as pl

from estimators.life.kaplan_meier import kaplan_meier
from estimators.life.lives import Lives
from pipelines.estimate.indicators import ENOUGH_KNOWN, FINISHED_DURATION, known_sum
from pipelines.estimate.levels import Level
from pipelines.estimate.series import as_frame
from pipelines.exposure.records import IS_PLANNED

MOST_DURATIONS = 50


def maintenance_indicators(level: Level) -> pl.DataFrame:
    return _work_indicators(level, level.events, ["kind"])


def task_indicators(level: Level) -> pl.DataFrame:
    tasks = level.events.filter(IS_PLANNED, pl.col("kind_text").is_not_null())
    return _work_indicators(level, tasks, ["kind", "kind_text"])


def _work_indicators(level: Level, events: pl.DataFrame, work: list[str]) -> pl.DataFrame:
    amounts = {"duration": FINISHED_DURATION, "labour": pl.col("labour_h"), "cost": pl.col("cost")}
    totals = events.group_by("series", *work).agg(
        *(
            pl.when(amount.count() >= ENOUGH_KNOWN * pl.len() - 1e-9)
            .then(amount.mean() * pl.len())
            .alias(f"{name}_per_unit")
            for name, amount in amounts.items()
        ),
        events=pl.len(),
        mean_duration_h=FINISHED_DURATION.mean(),
        duration_h=known_sum(FINISHED_DURATION),
        labour_h=known_sum(pl.col("labour_h")),
        cost=known_sum(pl.col("cost")),
    )
    table = totals.join(_periods(events, work), on=["series", *work], how="left").sort("series", *work)
    exposure = pl.Series(level.histories.exposure).replace(0, None).gather(table["series"])
    return level.keyed(table.with_columns(pl.col("^.*_per_unit$") / exposure))


def _periods(events: pl.DataFrame, work: list[str]) -> pl.DataFrame:
    """Several records of one visit are one occasion."""
    # One number for a member's sort of work: sorting by text costs several times as much.
    slot = pl.col("member")
    for column in work:
        names = events[column].unique()
        slot = slot * len(names) + pl.col(column).cast(pl.Enum(names)).to_physical()
    occasions = (
        events.select("series", *work, "day", "age", "started_at", slot=slot)
        .sort("slot", maintain_order=True)
        .filter((pl.col("slot").diff() != 0).fill_null(True) | (pl.col("day") != pl.col("day").shift()))
    )
    follows = pl.col("slot").diff() == 0
    days = pl.col("started_at").diff().dt.total_seconds() / 86400
    steps = occasions.with_columns(period=pl.col("age").diff(), period_days=days).filter(follows)
    return steps.group_by("series", *work).agg(pl.median("period", "period_days"))


def duration_curves(level: Level) -> pl.DataFrame:
    timed = level.events.select("series", "kind", "duration_h", "unfinished").drop_nulls("duration_h")
    keys = (
        timed.select("series", "kind")
        .unique()
        .sort("series", "kind")
        .with_columns(curve=pl.int_range(pl.len()))
    )
    jobs = timed.join(keys, on=["series", "kind"])
    lives = Lives.of(jobs["duration_h"], ~jobs["unfinished"], series=jobs["curve"], size=len(keys))
    curves = as_frame(kaplan_meier(lives, MOST_DURATIONS))
    values = curves.select(
        "at_risk",
        duration_h="age",
        p_done=1 - pl.col("survival"),
        p_done_lo=1 - pl.col("hi"),
        p_done_hi=1 - pl.col("lo"),
        rate_per_h="hazard",
    )
    return level.keyed(keys.drop("curve")[curves["series"]].hstack(values), unit=False, long=True)
