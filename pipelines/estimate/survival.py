"""The `survival_curves` and `observed_lives` tables: lives as observed, with no fitted law."""

import polars as pl

from estimators.life.kaplan_meier import kaplan_meier, observed_lives
from pipelines.estimate.series import LifeSeries, as_frame

MOST_AGES = 200


def survival_tables(life: str, series: LifeSeries) -> dict[str, pl.DataFrame]:
    curves = as_frame(kaplan_meier(series.lives, MOST_AGES))
    summary = as_frame(observed_lives(series.lives)).filter(pl.col("lives") > 0)
    return {
        "survival_curves": series.keyed(curves).with_columns(life=pl.lit(life)),
        "observed_lives": series.keyed(summary).with_columns(life=pl.lit(life)),
    }
