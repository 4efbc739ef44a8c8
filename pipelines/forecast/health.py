"""The `health_index` table."""

import polars as pl

from estimators.drift.health import health
from pipelines.forecast.drift import DRIFTING, PEERS, Drift
from pipelines.forecast.drift_tables import with_origin


def health_index(drift: Drift, present: pl.DataFrame) -> pl.DataFrame:
    as_new = with_origin(drift.paths).drop_nulls("born").group_by(PEERS).agg(as_new=pl.median("first_value"))
    limit, toward, nominal = pl.col("limit"), pl.col("toward"), pl.col("nominal")
    # Where the path's start was not seen, its first reading may be worn already: take the peers' if better.
    unseen = pl.col("born").is_null() & (toward * pl.col("as_new") < toward * pl.col("first_value"))
    tolerance = pl.when(toward * (limit - nominal) > 0).then(limit - nominal)
    used = (pl.coalesce("fitted_value", "last_value") - nominal) / tolerance
    # Parameters on another clock than the asset's first cannot add to its gradient.
    same_clock = pl.col("unit").eq_missing(pl.first("unit").over("asset_id"))
    moves = same_clock & pl.col("status").is_in([*DRIFTING, "limit_crossed"]) & pl.col("approaching")
    rows = (
        with_origin(present)
        .drop_nulls(["limit", "last_value"])
        .join(as_new, on=PEERS, how="left", nulls_equal=True)
        .with_columns(nominal=pl.when(unseen).then("as_new").otherwise("first_value"))
        .with_columns(used=pl.when("crossed").then(pl.max_horizontal(used, 1.0)).otherwise(used.fill_null(0)))
        .sort("asset_id", -pl.col("used"), "parameter")
        .with_columns(
            asset=pl.col("asset_id").rle_id().cast(pl.Int64),
            pace=pl.when(moves).then(pl.col("slope") / tolerance).fill_null(0),
            since=pl.col("age") - pl.col("last_age"),
        )
    )
    found = health(*(rows[name].to_numpy() for name in ("asset", "used", "pace", "since")))
    return (
        rows.group_by("asset_id", maintain_order=True)
        .agg(
            pl.first("asset_type", "unit", "use_per_day"),
            parameters=pl.len(),
            worst_parameter=pl.first("parameter"),
        )
        .with_columns(level=pl.lit("asset"), health=found.index, gradient=found.gradient, use_left=found.left)
        .with_columns(days_left=pl.col("use_left") / pl.col("use_per_day"))
        .drop("use_per_day")
    )
