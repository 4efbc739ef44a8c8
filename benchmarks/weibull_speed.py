"""CPU time of a Weibull fit with standard errors against four libraries, and of a night's life fits.

Needs the `bench` extra. The libraries are timed on the first 100 series, after one fit to warm up.
"""

import warnings
from importlib.metadata import version
from time import process_time

import numpy as np
import polars as pl
from scipy.stats import weibull_min

from estimators.arrays import Bools, Floats, Ints
from estimators.life.fit import fit
from estimators.life.laws import Weibull
from estimators.life.lives import Lives
from pipelines.estimate.life_fits import life_fit_tables
from pipelines.estimate.series import KEY, life_series

SERIES, LIVES, SAMPLE = 10_000, 50, 100


def with_lifelines(time: Floats, failed: Bools) -> tuple[float, float]:
    from lifelines import WeibullFitter

    found = WeibullFitter().fit(time, failed)
    return found.rho_, found.lambda_


def with_reliability(time: Floats, failed: Bools) -> tuple[float, float]:
    from reliability.Fitters import Fit_Weibull_2P

    found = Fit_Weibull_2P(time[failed], time[~failed], show_probability_plot=False, print_results=False)
    return found.beta, found.alpha


def with_surpyval(time: Floats, failed: Bools) -> tuple[float, float]:
    import surpyval

    found = surpyval.Weibull.fit(time, c=(~failed).astype(int))
    return found.params[1], found.params[0]


def with_relife(time: Floats, failed: Bools) -> tuple[float, float]:
    from relife import lifetime_models

    shape, rate = lifetime_models.Weibull().fit(time, event=failed).get_params()
    return shape, 1 / rate


def simulate(series: int, lives: int) -> tuple[Floats, Bools, Ints]:
    random = np.random.default_rng(0)
    scale = random.uniform(100, 10_000, (series, 1))
    life = scale * random.weibull(random.uniform(0.7, 4, (series, 1)), (series, lives))
    end = scale * random.uniform(0, 3, (series, lives))
    return np.minimum(life, end), life <= end, np.repeat(np.arange(series), lives)


def log_likelihood(time: Floats, failed: Bools, shape: Floats, scale: Floats) -> Floats:
    law = weibull_min(shape[:SAMPLE, None], scale=scale[:SAMPLE, None])
    terms = np.where(failed[:SAMPLE], law.logpdf(time[:SAMPLE]), law.logsf(time[:SAMPLE]))
    return np.asarray(terms.sum(axis=1))


def nightly_seconds() -> float:
    time, failed, series = simulate(1100, 909)
    keys = pl.DataFrame({"series": range(1100)}).with_columns(pl.lit("x").alias(c) for c in (*KEY, "unit"))
    lives = life_series(
        keys, pl.DataFrame({"series": series, "time": time.ravel(), "failed": failed.ravel()})
    )
    began = process_time()
    list(life_fit_tables(lives, [50, 80, 90, 95, 99]))
    return process_time() - began


def main() -> None:
    warnings.simplefilter("ignore")
    time, failed, series = simulate(SERIES, LIVES)
    began = process_time()
    found = fit(Weibull, Lives.of(time.ravel(), failed.ravel(), series=series))
    errors = found.standard_errors()
    ours = (process_time() - began) / SERIES
    assert np.isfinite(errors["shape"]).all()
    top = log_likelihood(time, failed, np.asarray(found.law.shape), np.asarray(found.law.scale))

    print("| Library | µs a fit | Times slower | Its greatest lead in log-likelihood |\n|---|---|---|---|")
    print(f"| fieldrel | {ours * 1e6:.1f} | | |")
    missed = False
    for other in (with_lifelines, with_reliability, with_surpyval, with_relife):
        other(time[0], failed[0])
        began = process_time()
        estimates = np.array([other(time[i], failed[i]) for i in range(SAMPLE)])
        theirs = (process_time() - began) / SAMPLE
        lead = np.nanmax(log_likelihood(time, failed, *estimates.T) - top)
        name = other.__name__.removeprefix("with_")
        print(
            f"| {name} {version(name)} | {theirs * 1e6:,.0f} | {theirs / ours:,.0f} | {lead:.0e} |",
            flush=True,
        )
        missed |= theirs < 100 * ours or bool(lead > 1e-9)
    print(f"Seven laws, intervals and tests on 1,100 series of 909 lives: {nightly_seconds():.1f} s")
    raise SystemExit(int(missed))


if __name__ == "__main__":
    main()
