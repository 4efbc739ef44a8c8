"""The `survival_curves` and `observed_lives` tables: lives as observed, with no fitted law."""

import polars as pl

from estimators.life.kaplan_meier import kaplan_meier, observed_lives
from estimators.life.turnbull import turnbull_curves
from pipelines.estimate.series import LifeSeries, as_frame

MOST_AGES = 200


def survival_tables(life: str, series: LifeSeries) -> dict[str, pl.DataFrame]:
    """Turnbull's estimate for a series with a failure between two ages, and Kaplan-Meier for the rest."""
    inspected = (pl.col("time_upper") > pl.col("time")).any().over("series")
    exact, between = (
        LifeSeries(series.keys, series.rows.filter(part)).lives for part in (~inspected, inspected)
    )
    results = [(kaplan_meier(exact, MOST_AGES), observed_lives(exact)), turnbull_curves(between, MOST_AGES)]
    curves = pl.concat(as_frame(curve) for curve, _ in results)
    summary = pl.concat(as_frame(observed) for _, observed in results).filter(pl.col("lives") > 0)
    return {
        "survival_curves": series.keyed(curves).with_columns(life=pl.lit(life)),
        "observed_lives": series.keyed(summary).with_columns(life=pl.lit(life)),
    }
