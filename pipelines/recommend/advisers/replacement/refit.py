"""The Weibull of a scheduled part, fitted again without the bias of merging one day's renewals.

Merging hides a new part's first hours, and books a failure in them to the old part, at the scheduled age.
Both look like wear, and under a short schedule they are no small share of the failures.
"""

import json

import numpy as np
import polars as pl

from estimators.life.fit import fit
from estimators.life.laws import Exponential, Weibull
from estimators.life.lives import Lives
from estimators.life.sample import Sample
from estimators.life.weibull_bounds import weibull_bounds
from pipelines.recommend.costs import PART
from pipelines.recommend.facts import Facts

_NEAR_SCHEDULE = 0.05
# A log that pairs more of its failures with a replacement is recording their repair.
_MOST_COINCIDING = 0.2


def refitted(facts: Facts, rows: pl.DataFrame, lives: pl.DataFrame) -> pl.DataFrame:
    """`rows` are series with their laws and practice; `lives` are in the laws' units."""
    scheduled = rows.filter(pl.col("oldest_ready").is_null()).drop_nulls(["present_at", "distribution"])
    keys = scheduled.select(*PART, "present_at", "distribution").with_columns(series=pl.int_range(pl.len()))
    seen = lives.filter("start_seen", pl.col("time") > 0).join(keys, on=PART).sort("series", "time")
    if seen.is_empty():
        return rows
    seen = _as_seen(facts, seen)
    sample = Sample.of(
        Lives.of(seen["time"], seen["failed"], entry=seen["entry"], series=seen["series"], size=len(keys))
    )
    weibull, constant = fit(Weibull, sample), fit(Exponential, sample)
    law = weibull.law.parameters()
    lead = 2 * (weibull.log_likelihood - constant.log_likelihood).clip(min=0)
    is_weibull = pl.when(pl.col("distribution") == "weibull")
    found = (
        keys.with_columns(
            shape=pl.Series(law["shape"]),
            scale=pl.Series(law["scale"]),
            shape_hi=pl.Series(weibull_bounds(sample, weibull).shape_hi),
            wear_score=pl.Series(np.sqrt(lead) * np.sign(law["shape"] - 1)),
            weibull_covariance=pl.Series(weibull.covariance.tolist(), dtype=rows["covariance"].dtype),
            parameters=pl.Series(
                [json.dumps(dict(zip(law, one, strict=True))) for one in zip(*law.values(), strict=True)]
            ),
        )
        .filter(weibull.ok)
        .with_columns(is_weibull.then("parameters"), covariance=is_weibull.then("weibull_covariance"))
        .drop("present_at", "distribution", "series")
    )
    return rows.update(found.fill_nan(None), on=PART)


def _as_seen(facts: Facts, lives: pl.DataFrame) -> pl.DataFrame:
    """Each life is at risk from the end of its first day, and is not blamed for its successor's failure."""

    def local(name: str) -> pl.Expr:
        return pl.col(name).dt.convert_time_zone(facts.settings.timezone).dt.replace_time_zone(None)

    planned = (
        facts["counted_events"]
        .filter(kind="replacement")
        .group_by("asset_id", "component", day=local("started_at").dt.date())
        .agg(planned_at=pl.min("started_at"))
    )
    on_time = (pl.col("time") / pl.col("present_at") - 1).abs() < _NEAR_SCHEDULE
    before = (pl.col("planned_at") < pl.col("ended_at")) | (
        (pl.col("planned_at") == pl.col("ended_at")) & on_time
    )
    coincides = pl.col("failed") & before.fill_null(False)
    by_chance = (coincides.sum() <= _MOST_COINCIDING * pl.sum("failed")).over("series")
    gone = (local("started_at") - local("started_at").dt.truncate("1d")).dt.total_seconds()
    # A bare date stands for the middle of its day.
    hidden = pl.when(gone > 0).then(86_400 - gone).otherwise(43_200)
    share = hidden / (pl.col("ended_at") - pl.col("started_at")).dt.total_seconds()
    return (
        lives.with_columns(day=local("ended_at").dt.date())
        .join(planned, on=["asset_id", "component", "day"], how="left", maintain_order="left")
        .with_columns(
            failed=pl.col("failed") & ~(coincides & by_chance),
            entry=pl.when(share < 1).then(share * pl.col("time")).otherwise(0.0),
        )
    )
