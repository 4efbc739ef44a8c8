import numpy as np
import pytest

from estimators.life.curve_bounds import log_bounds
from estimators.life.fit import fit
from estimators.life.laws import Exponential, Weibull
from estimators.life.lives import Lives


def test_an_exponential_mean_has_the_closed_form():
    one = fit(Exponential, Lives.of([10.0, 20, 30, 40, 50], [True, True, True, True, False]))
    lo, hi = log_bounds(one.law, one.covariance, lambda law: np.log(law.mean_life()))
    assert [*lo, *hi] == pytest.approx(150 / 4 * np.exp([-1.96 / 2, 1.96 / 2]), rel=1e-3)


def test_the_limits_of_a_weibull_curve_hold_the_truth_19_times_in_20():
    size, lives = 2000, 60
    ages = 100 * np.random.default_rng(1).weibull(2.5, size * lives)
    series = np.repeat(np.arange(size), lives)
    one = fit(Weibull, Lives.of(ages.clip(max=110), ages < 110, series=series, size=size))
    lo, hi = log_bounds(one.law, one.covariance, lambda law: np.log(-law.log_survival(60)))
    assert np.mean((lo < 0.6**2.5) & (hi > 0.6**2.5)) == pytest.approx(0.95, abs=0.02)
