"""Level, coverage and power of the covariate tests, and false and true mixtures, on synthetic data."""

import sys

import numpy as np
import polars as pl

from estimators.covariates.effects import Covariate, covariate_effects
from pipelines.estimate.life_fits import life_fit_tables
from pipelines.estimate.modes import mixture_tables
from pipelines.estimate.series import life_series


def site_trials(assets: int, ratio: float, older: bool, trials: int) -> tuple[float, float]:
    """The shares of fleets with an effect found, and with the true ratio inside the interval.

    Assets' levels are gamma with variation 0.5, the power law has shape 2, and an asset fails about 15 times.
    """
    rng = np.random.default_rng([assets, older])
    found, covered = [], []
    for _ in range(trials):
        site = np.arange(assets) % 2
        entry = rng.uniform(0, 2, assets) + older * site
        mean = 5 * ((entry + 1) ** 2 - entry**2) * rng.gamma(4, 1 / 4, assets) * ratio**site
        (effect,) = covariate_effects(
            rng.poisson(mean)[None], entry, entry + 1, [Covariate(site.astype(np.float64), True)]
        )
        found.append(effect.significant)
        covered.append(abs(effect.log_ratio[0] + np.log(ratio)) <= effect.margin[0])
    return float(np.mean(found)), float(np.mean(covered))


def richer_share(lives: int, weak_share: float, trials: int) -> float:
    """The share of series given a richer law. Lives are Weibull(3, 1000), weak ones (2, 100), cut at 1200."""
    rng, size = np.random.default_rng(lives), lives * trials
    life = np.where(rng.random(size) < weak_share, 100 * rng.weibull(2, size), 1000 * rng.weibull(3, size))
    rows = {"series": np.arange(size) // lives, "time": np.minimum(life, 1200), "failed": life < 1200}
    nothing = pl.lit(None, pl.String)
    keys = pl.select(series=pl.int_range(trials)).with_columns(
        level=pl.lit("type"),
        asset_type=pl.col("series").cast(pl.String),
        component=nothing,
        asset_id=nothing,
        unit=pl.lit("h"),
    )
    series = life_series(keys, pl.DataFrame(rows))
    tables = dict(mixture_tables(series, dict(life_fit_tables(series, []))["life_fits"]))
    return len(tables.get("mixture_fits", ())) / trials


if __name__ == "__main__":
    trials = int(sys.argv[1]) if sys.argv[1:] else 500
    for assets in (6, 12, 40):
        for ratio, older in ((1, False), (1, True), (2, False)):
            found, covered = site_trials(assets, ratio, older, trials)
            print(f"{assets} assets, ratio {ratio}, older {older}: found {found:.1%}, covered {covered:.1%}")
    for lives in (30, 100, 1000):
        false, true = richer_share(lives, 0, trials), richer_share(lives, 0.25, trials // 25)
        print(f"{lives} lives: plain Weibull {false:.1%}, a quarter weak {true:.0%}")
