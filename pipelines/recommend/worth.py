"""What a failure is worth in each measure, to compare savings and to find where they overlap."""

import polars as pl

from pipelines.recommend.advice import Measure
from pipelines.recommend.facts import Facts

_HOURS_A_YEAR = 8766
_PART = ["asset_type", "component"]


def yearly_losses(facts: Facts) -> pl.DataFrame:
    """What each component of each asset in service has lost in a mean year, in every measure."""
    in_service = facts["asset_windows"].filter(facts.advised, pl.col("watched_h") > 0)
    each = facts["indicators"].select(
        *_PART, "level", "mttr_h", cost=_positive(pl.col("failure_cost") / pl.col("failures"))
    )
    listed = facts["parts"].group_by(_PART).agg(listed=_positive(pl.col("failure_cost")).max())
    rate = pl.col("len") / pl.col("watched_h") * _HOURS_A_YEAR
    return (
        facts["counted_events"]
        .filter(kind="failure")
        .group_by("asset_id", *_PART)
        .len()
        .join(in_service.select("asset_id", "watched_h"), on="asset_id")
        .join(listed, on=_PART, how="left")
        .join(each.filter(level="component"), on=_PART, how="left")
        .join(each.filter(level="type"), on="asset_type", how="left", suffix="_of_type")
        .select(
            "asset_id",
            *_PART,
            failures=rate,
            downtime_h=rate * pl.coalesce("mttr_h", "mttr_h_of_type"),
            money=rate * pl.coalesce("listed", "cost", "cost_of_type"),
        )
        .sort("asset_id", "component")
    )


def per_failure(losses: pl.DataFrame) -> dict[Measure, float]:
    """The plant's mean failure in each measure that its records give."""
    worth: dict[Measure, float] = {"failures": 1.0}
    measures: tuple[Measure, ...] = ("money", "downtime_h")
    for measure in measures:
        known = losses.filter(pl.col(measure) > 0)
        if len(known):
            worth[measure] = known.select(pl.sum(measure) / pl.sum("failures")).item()
    return worth


def _positive(value: pl.Expr) -> pl.Expr:
    return pl.when(value.is_finite() & (value > 0)).then(value)
