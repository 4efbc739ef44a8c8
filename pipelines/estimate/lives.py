"""The lives that a log's levels hold."""

import polars as pl

from pipelines.estimate.levels import Level
from pipelines.estimate.series import KEY, LifeSeries, life_series
from pipelines.exposure.records import IS_FAILURE

YEAR_SECONDS = 365.25 * 86400


def lives_to_failure(level: Level, ready: LifeSeries) -> LifeSeries:
    """Components' lives, or whole assets' first lives from new. A series' ready lifetimes beat these."""
    if level.name == "component":
        rows = level.fleet.lives.filter("start_seen").join(
            level.keys.select("series", "asset_type", "component"), on=["asset_type", "component"]
        )
    else:
        first_failures = level.events.filter(IS_FAILURE).group_by("member").agg(first=pl.min("age"))
        rows = (
            level.members.filter(start_basis="commissioned")
            .join(first_failures, on="member", how="left")
            .with_columns(time=pl.coalesce("first", "age_to"), failed=pl.col("first").is_not_null())
        )
    given = level.keys.join(ready.keys, on=KEY, how="semi", nulls_equal=True)
    keys = level.keys.join(
        level.fleet.renewal_checks.select("asset_type", "component", "renewed"),
        on=["asset_type", "component"],
        how="left",
        maintain_order="left",
    ).with_columns(
        pl.col("renewed").fill_null(True), has_ready_lives=pl.col("series").is_in(given["series"].to_list())
    )
    return life_series(keys, rows.filter(pl.col("time") > 0).join(given, on="series", how="anti"))


def lives_to_retirement(level: Level) -> dict[str, LifeSeries]:
    """`resource` is use until retirement, and `service` is calendar years."""
    dated = level.members.filter("age_known").with_columns(failed=pl.col("end_basis") == "retired")

    def years_at(edge: str) -> pl.Expr:
        return (pl.col(edge) - pl.col("commissioned_on")).dt.total_seconds() / YEAR_SECONDS

    def lives(keys: pl.DataFrame, entry: pl.Expr, time: pl.Expr) -> LifeSeries:
        return life_series(keys, dated.with_columns(entry=entry, time=time).filter(time > entry))

    in_years = level.keys.with_columns(unit=pl.lit("year"))
    return {
        "resource": lives(level.keys, pl.col("age_from"), pl.col("age_to")),
        "service": lives(in_years, years_at("watched_from"), years_at("watched_to")),
    }
