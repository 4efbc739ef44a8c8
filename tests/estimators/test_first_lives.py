"""The Weibull with first lives, against quadrature and against simulated fleets whose law is known."""

from math import gamma

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from estimators.life.first_lives import fit_with_first_lives
from estimators.life.lives import Lives
from estimators.status import InvalidValueError

ASSETS = 30


def watched(shape, ages, seed=1, spares_last=1.0):
    """Lives of mean 1, watched for that long on assets of these ages; each 30 assets are a series."""
    lives = np.random.default_rng(seed).weibull(shape, (len(ages), 60)) / gamma(1 + 1 / shape)
    lives[lives.cumsum(axis=1) - lives > ages[:, None]] *= spares_last
    ends = lives.cumsum(axis=1) - ages[:, None]
    starts = ends - lives
    seen = (ends > 0) & (starts < 1)
    asset = seen.nonzero()[0]
    time = np.minimum(ends, 1) - np.maximum(starts, 0)
    return Lives.of(time[seen], ends[seen] < 1, series=asset // ASSETS), starts[seen] >= 0, ages[asset]


def old(fleets):
    return np.random.default_rng(2).uniform(0, 5, ASSETS * fleets)


def test_it_finds_the_peak_of_the_likelihood_worked_out_by_quadrature():
    lives, start_seen, ages = watched(2.5, old(1))

    def deviance(logs):
        law = stats.weibull_min(np.exp(logs[0]), scale=np.exp(logs[1]))
        total = 0
        for curve, own in ((law.pdf, lives.failed), (law.sf, ~lives.failed)):
            total += np.log(curve(lives.time[own & start_seen])).sum()
            time, age = lives.time[own & ~start_seen], ages[own & ~start_seen]
            at_start = np.linspace(0, age, 401)
            renewed = integrate.simpson(curve(at_start + time), at_start, axis=0)
            weight = law.cdf(age) / integrate.simpson(law.sf(at_start), at_start, axis=0)
            total += np.log(curve(age + time) + weight * renewed).sum()
        return -total

    best = optimize.minimize(deviance, [0.5, 0.2], method="BFGS")
    found = fit_with_first_lives(lives, start_seen, ages).weibull
    assert [found.law.shape[0], found.law.scale[0]] == pytest.approx(np.exp(best.x), rel=1e-3)
    assert found.log_likelihood[0] == pytest.approx(-best.fun, abs=1e-3)


@pytest.mark.parametrize("shape", [1.0, 2.5])
@pytest.mark.parametrize("ages", [old(100), np.full(ASSETS * 100, 0.3)], ids=["old", "young"])
@pytest.mark.parametrize("dated", [1, pytest.param(np.nan, marks=pytest.mark.slow)], ids=["dated", "undated"])
def test_a_log_one_life_long_gives_the_mean_life_and_tells_wear(shape, ages, dated):
    lives, start_seen, asset_age = watched(shape, ages)
    found = fit_with_first_lives(lives, start_seen, asset_age * dated)
    assert np.nanmedian(found.weibull.law.mean_life()) == pytest.approx(1, abs=0.08)
    assert (found.wear_score > 2.2).mean() == pytest.approx(float(shape > 1), abs=0.05)
    assert found.agrees.mean() > 0.95


def test_the_unit_of_time_does_not_matter():
    lives, start_seen, ages = watched(2.5, old(5))
    longer = Lives.of(lives.time * 1e6, lives.failed, series=lives.series)
    one, other = (
        fit_with_first_lives(lives, start_seen, ages),
        fit_with_first_lives(longer, start_seen, ages * 1e6),
    )
    assert other.weibull.law.scale == pytest.approx(one.weibull.law.scale * 1e6, rel=1e-5)
    assert other.bounds.shape_hi == pytest.approx(one.bounds.shape_hi, rel=1e-4)


@pytest.mark.parametrize("column", ["entry", "time_upper"])
def test_a_first_life_takes_no_entry_and_no_interval(column):
    lives = Lives.of([5, 5], **{column: 2 if column == "entry" else 9})
    with pytest.raises(InvalidValueError, match=f"row 1: {column} is .* in a first life"):
        fit_with_first_lives(lives, np.array([True, False]), np.full(2, np.nan))


def test_spares_of_a_better_make_refute_the_law():
    lives, start_seen, ages = watched(1.0, old(40), spares_last=5)
    together = Lives.of(lives.time, lives.failed)
    assert not fit_with_first_lives(together, start_seen, ages).agrees[0]
