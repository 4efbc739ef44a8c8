"""The `life_fits` and `percent_lives` tables: every life law fitted to every series of lives."""

from collections.abc import Iterator, Sequence

import numpy as np
import polars as pl

from estimators.arrays import Floats
from estimators.life.curve_bounds import log_bounds
from estimators.life.fit import LifeFit, fit
from estimators.life.goodness import RiskSteps, fit_p_value
from estimators.life.laws import LAWS, Exponential, Law, Weibull
from estimators.life.sample import Sample
from estimators.life.selection import mean_life_at_least, select
from estimators.life.weibull_bounds import weibull_bounds
from pipelines.estimate.life_curves import fitted_curve
from pipelines.estimate.series import LifeSeries, as_frame
from pipelines.estimate.short_logs import MEAN_LIFE_LIMITS

POOR_FIT = 0.05


def life_fit_tables(
    series: LifeSeries, gamma_percents: Sequence[float]
) -> Iterator[tuple[str, pl.DataFrame]]:
    sample = Sample.of(series.lives)
    steps, weibull = RiskSteps.of(sample), fit(Weibull, sample)
    fits = [weibull if law is Weibull else fit(law, sample) for law in LAWS.values()]
    limits = (series.keys[name].to_numpy() for name in MEAN_LIFE_LIMITS if name in series.keys.columns)
    chosen = select(fits, *limits)
    own_columns = {
        Weibull.name: as_frame(weibull_bounds(sample, weibull)).drop("series").to_dict(),
        Exponential.name: {"mean_life_at_least": pl.Series(mean_life_at_least(sample))},
    }
    renewed = series.keys.get_column("renewed", default=pl.repeat(True, len(chosen), eager=True))
    # Ready lifetimes speak for their series, which must not get a second set of rows.
    wanted = ~series.keys.get_column("has_ready_lives", default=pl.repeat(False, len(chosen), eager=True))

    p_value = pl.col("fit_p_value").fill_nan(None)
    verdict = (
        pl.when(p_value < POOR_FIT).then(pl.lit("poor")).when(p_value >= POOR_FIT).then(pl.lit("adequate"))
    )
    laws, curves, percent_lives = [], [], []
    for position, one in enumerate(fits):
        rows = _estimates(one).with_columns(
            lives=sample.count,
            failures=sample.failures,
            renewed=renewed,
            selected=renewed & pl.Series(chosen == position),
            fit_p_value=fit_p_value(sample, steps, one),
            **own_columns.get(one.law.name, {}),
        )
        laws.append(rows.with_columns(fit_verdict=verdict).filter(wanted))
        curves.append(fitted_curve(series, one, (rows["selected"] & wanted).to_numpy()))
        percent_lives += [
            rows.select("series", "distribution", "selected")
            .with_columns(
                gamma_percent=pl.lit(float(percent)), age=_positive(one.law.quantile(1 - percent / 100))
            )
            .filter(wanted & renewed & pl.Series(one.ok))
            for percent in sorted(set(gamma_percents))
        ]
    yield "life_fits", series.keyed(pl.concat(laws, how="diagonal"))
    yield "fitted_curves", pl.concat(curves)
    if percent_lives:
        yield "percent_lives", series.keyed(pl.concat(percent_lives))


def _estimates(one: LifeFit[Law]) -> pl.DataFrame:
    parameters, errors = one.law.parameters(), one.standard_errors()
    absent = np.full(len(one.status), np.nan)
    mean_lo, mean_hi = log_bounds(one.law, one.covariance, lambda law: np.log(law.mean_life()))
    rows = pl.DataFrame(
        {
            "series": np.arange(len(one.status)),
            "status": pl.Series(one.status.tolist(), dtype=pl.String),
            "shape": parameters.get("shape", absent),
            "scale": parameters.get("scale", absent),
            "shape_se": errors.get("shape", absent),
            "scale_se": errors.get("scale", absent),
            "log_likelihood": one.log_likelihood,
            "aicc": one.aicc,
            "mean_life": _positive(one.law.mean_life()),
            "mean_life_lo": _positive(mean_lo),
            "mean_life_hi": _positive(mean_hi),
            "b10": _positive(one.law.quantile(0.1)),
            "parameters": pl.DataFrame(parameters).to_struct().struct.json_encode(),
            "standard_errors": pl.DataFrame(errors).to_struct().struct.json_encode(),
            "covariance": pl.Series(one.covariance),
        }
    )
    estimated = pl.when(pl.col("status") == "ok")
    return rows.with_columns(
        estimated.then(pl.col("parameters", "standard_errors")),
        covariance=estimated.then(pl.col("covariance").cast(pl.List(pl.List(pl.Float64)))),
        distribution=pl.lit(one.law.name),
    )


def _positive(ages: Floats) -> Floats:
    return np.where((ages > 0) & np.isfinite(ages), ages, np.nan)
