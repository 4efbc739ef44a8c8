"""Age and block replacement against closed forms and simulation."""

import numpy as np
import pytest
from scipy.optimize import minimize_scalar
from scipy.special import gamma, gammainc

from estimators.life.fit import fit
from estimators.life.laws import Gamma, Weibull
from estimators.life.lives import Lives
from estimators.policy.age import best_age, cycle
from estimators.policy.age_doubt import extreme_laws, likely_laws
from estimators.policy.block import best_period, renewal_function

ONE, FIVE = np.array([1.0]), np.array([5.0])


def known(law, *parameters):
    return law(*(np.full((1, 1, 1), float(value)) for value in parameters))


@pytest.mark.parametrize("unit", [1e-6, 1, 1e6])
def test_the_check_values_hold_in_any_unit(unit):
    law = known(Weibull, 2.5, 1000 * unit)
    (age,) = best_age(law, ONE, FIVE)
    rates = cycle(law, np.array([[age, np.inf]])).cost_rate(ONE, FIVE).ravel() * unit
    assert age / unit == pytest.approx(493.05, abs=0.005)
    assert rates == pytest.approx([0.0034620, 0.0056353], abs=5e-8)


@pytest.mark.parametrize(("shape", "ratio"), [(1.3, 20), (1.6, 4), (4, 2), (12, 10), (2, 2000)])
def test_the_best_age_agrees_with_the_closed_form(shape, ratio):
    def rate(age):
        return (1 - (ratio - 1) * np.expm1(-(age**shape))) / gammainc(1 / shape, age**shape)

    expected = minimize_scalar(rate, bounds=(1e-3, 1.2), options={"xatol": 1e-9}).x
    assert best_age(known(Weibull, shape, 1), ONE, ratio * ONE) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(("shape", "planned"), [(0.8, 1), (1, 1), (2.5, 5), (2.5, 6)])
def test_no_age_without_wear_or_a_cheaper_planned_job(shape, planned):
    assert best_age(known(Weibull, shape, 1000), planned * ONE, FIVE) == np.inf


def test_at_the_break_even_ratio_an_age_costs_as_much_as_failing():
    law = known(Weibull, 2.5, 1000)
    cycles = cycle(law, np.array([[400, np.inf]]))
    ratio = cycles.break_even(law.mean_life())[0, 0, 0]
    assert cycles.cost_rate(ONE, ratio * ONE)[0, 0, 0] == pytest.approx(ratio / (1000 * gamma(1.4)))


def test_the_renewal_function_of_erlang_lives_has_its_closed_form():
    periods, renewals = renewal_function(known(Gamma, 2, 1), np.array([4.0]))
    assert renewals[0] == pytest.approx(periods / 2 - (1 - np.exp(-2 * periods)) / 4, abs=2e-4)


def test_block_replacement_agrees_with_a_simulation():
    (period,), (failures,) = best_period(known(Weibull, 2.5, 1000), ONE, FIVE, np.array([1000.0]))
    ends = 1000 * np.random.default_rng(1).weibull(2.5, (300_000, 4)).cumsum(axis=1)
    simulated = [(1 + 5 * (ends < t).sum(axis=1).mean()) / t for t in period * np.array([0.85, 1, 1.15])]
    assert (1 + 5 * failures) / period == pytest.approx(simulated[1], rel=0.006)
    assert min(simulated) == simulated[1] > 0.0034620


def test_intervals_hold_the_true_cost_under_heavy_censoring():
    size, each = 1000, 200
    lives = np.random.default_rng(2).weibull(2.5, size * each)
    found = fit(Weibull, Lives.of(lives.clip(max=0.5), lives < 0.5, series=np.arange(size).repeat(each)))
    ages, costs = np.full((size, 1), 0.6), (ONE.repeat(size), FIVE.repeat(size))
    truth = cycle(known(Weibull, 2.5, 1), ages[:1]).cost_rate(ONE, FIVE).item()
    bounds = cycle(extreme_laws(found.law, found.covariance), ages).cost_rate(*costs)
    expected = cycle(likely_laws(found.law, found.covariance), ages).cost_rate(*costs)
    assert 0.93 < np.mean((bounds.min(axis=1) < truth) & (truth < bounds.max(axis=1))) < 0.97
    assert expected.mean() == pytest.approx(truth, rel=0.02)
