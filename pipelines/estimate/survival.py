"""The `survival_curves` and `observed_lives` tables: lives as observed, with no fitted law."""

import polars as pl

from estimators.life.kaplan_meier import kaplan_meier, observed_lives
from estimators.life.lives import Lives
from pipelines.estimate.levels import Level, as_frame
from pipelines.exposure.records import IS_FAILURE

MOST_AGES = 200
YEAR_SECONDS = 365.25 * 86400


def survival_tables(level: Level) -> dict[str, pl.DataFrame]:
    curves, summaries = [], []
    for life, rows in _lives(level).items():
        rows = rows.filter(pl.col("time") > pl.col("entry"))
        lives = Lives.of(
            rows["time"], rows["failed"], entry=rows["entry"], series=rows["series"], size=len(level.keys)
        )
        labels = {"life": pl.lit(life), "unit": pl.lit("year") if life == "service" else pl.col("unit")}
        curves.append(level.keyed(as_frame(kaplan_meier(lives, MOST_AGES))).with_columns(**labels))
        summary = as_frame(observed_lives(lives)).filter(pl.col("lives") > 0)
        summaries.append(level.keyed(summary).with_columns(**labels))
    return {"survival_curves": pl.concat(curves), "observed_lives": pl.concat(summaries)} if curves else {}


def _lives(level: Level) -> dict[str, pl.DataFrame]:
    """By sort of life: series, entry, time and failed. One asset has one life, which makes no curve."""
    if level.name == "asset":
        return {}
    if level.name == "component":
        seen = level.fleet.lives.filter("start_seen").join(level.keys, on=["asset_type", "component"])
        return {"to_failure": seen.select("series", "time", "failed", entry=0.0)}

    first_failures = level.events.filter(IS_FAILURE).group_by("member").agg(first=pl.min("age"))
    from_new = level.members.filter(start_basis="commissioned").join(first_failures, on="member", how="left")
    dated = level.members.filter("age_known").with_columns(failed=pl.col("end_basis") == "retired")

    def years_at(edge: str) -> pl.Expr:
        return (pl.col(edge) - pl.col("commissioned_on")).dt.total_seconds() / YEAR_SECONDS

    return {
        "to_failure": from_new.select(
            "series", entry=0.0, time=pl.coalesce("first", "age_to"), failed=pl.col("first").is_not_null()
        ),
        "resource": dated.select("series", "failed", entry="age_from", time="age_to"),
        "service": dated.select(
            "series", "failed", entry=years_at("watched_from"), time=years_at("watched_to")
        ),
    }
