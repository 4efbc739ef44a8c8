"""The `fitted_curves` and `observed_hazards` tables, which charts set side by side."""

import numpy as np
import polars as pl

from estimators.arrays import Bools
from estimators.life.hazard_steps import hazard_steps
from estimators.life.laws import Law
from pipelines.estimate.series import LifeSeries, as_frame

AGES = 40


def observed_hazards(series: LifeSeries) -> pl.DataFrame:
    return series.keyed(as_frame(hazard_steps(series.lives)))


def fitted_curve(series: LifeSeries, law: Law, wanted: Bools) -> pl.DataFrame:
    """`law` has parameters for every series; the `wanted` ones get rows."""
    oldest = np.zeros(len(wanted))
    np.maximum.at(oldest, series.lives.series, series.lives.time_upper)
    rows = np.repeat(np.flatnonzero(wanted), AGES)
    age = oldest[rows] * np.resize(np.arange(1, AGES + 1) / AGES, len(rows))
    log_survival, log_density = law.take(rows).log_survival(age), law.take(rows).log_density(age)
    with np.errstate(all="ignore"):
        logs = {"survival": log_survival, "density": log_density, "hazard": log_density - log_survival}
        curves = {name: np.exp(log) for name, log in logs.items()}
    finite = {name: np.where(np.isfinite(values), values, np.nan) for name, values in curves.items()}
    frame = pl.DataFrame({"series": rows, "age": age, **finite})
    return series.keyed(frame).with_columns(distribution=pl.lit(law.name))
