"""The `fitted_curves` and `observed_hazards` tables, which charts set side by side."""

from collections.abc import Callable

import numpy as np
import polars as pl

from estimators.arrays import Bools, Floats, max_by
from estimators.life.curve_bounds import log_bounds
from estimators.life.fit import LifeFit
from estimators.life.hazard_steps import hazard_steps
from estimators.life.laws import Law
from pipelines.estimate.series import LifeSeries, as_frame

AGES = 40


def observed_hazards(series: LifeSeries) -> pl.DataFrame:
    return series.keyed(as_frame(hazard_steps(series.lives)))


def fitted_curve(series: LifeSeries, fit: LifeFit[Law], wanted: Bools) -> pl.DataFrame:
    """`fit` has parameters for every series; the `wanted` ones get rows."""
    oldest = max_by(series.lives.series, series.lives.time_upper, len(wanted))
    chosen = np.flatnonzero(wanted)
    rows = np.repeat(chosen, AGES)
    age = oldest[rows] * np.resize(np.arange(1, AGES + 1) / AGES, len(rows))
    law, each = fit.law.take(rows), np.repeat(np.arange(len(chosen)), AGES)

    def bounds(logarithm: Callable[[Law], Floats]) -> list[Floats]:
        """A series' law is varied once for all its ages."""
        limits = log_bounds(
            fit.law.take(chosen),
            fit.covariance[chosen],
            lambda varied: logarithm(varied.take(each)).reshape(-1, AGES).T,
        )
        return [limit.T.ravel() for limit in limits]

    def log_hazard(law: Law) -> Floats:
        return law.log_density(age) - law.log_survival(age)

    with np.errstate(all="ignore"):
        least, most = bounds(lambda law: np.log(-law.log_survival(age)))
        logs = {"survival": law.log_survival(age), "survival_lo": -most, "survival_hi": -least}
        logs |= {"density": law.log_density(age), "hazard": log_hazard(law)}
        curves = {name: np.exp(log) for name, log in logs.items()}
    curves["hazard_lo"], curves["hazard_hi"] = bounds(log_hazard)
    finite = {name: np.where(np.isfinite(values), values, np.nan) for name, values in curves.items()}
    frame = pl.DataFrame({"series": rows, "age": age, **finite})
    return series.keyed(frame).with_columns(distribution=pl.lit(law.name))
