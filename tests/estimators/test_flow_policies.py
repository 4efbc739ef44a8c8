"""Overhaul, check and routine periods, bad actors and clustering, against check values and known truths."""

import numpy as np
import pytest
from scipy.optimize import minimize_scalar
from scipy.stats import binomtest, false_discovery_control

from estimators.discoveries import q_values
from estimators.policy.checks import check_period, hidden_rate, idle_share
from estimators.policy.overhaul import Ageing, overhaul_age, plausible_ageing
from estimators.policy.routine import build_up
from estimators.process.after_work import clustering_after_work
from estimators.process.bad_actors import compare_with_peers

pytestmark = pytest.mark.filterwarnings("error")


def test_the_overhaul_age_meets_its_check_value_and_is_the_cheapest():
    law = Ageing(np.array(2.5), np.array(1000.0))
    age = overhaul_age(2.5, 1000, 1, 5)
    assert age == pytest.approx(446.66, abs=0.005)
    assert minimize_scalar(lambda t: float(law.cost_rate(t, 1, 5)), bounds=(1, 5000)).x == pytest.approx(age)
    assert law.break_even(age) == pytest.approx(1 / 5)
    assert np.isinf(overhaul_age([1, 0.7], 1000, 1, 5)).all()


def test_plausible_laws_keep_the_count_and_the_shapes_interval():
    entry, exit_ = np.array([0.0, 500]), np.array([900.0, 2000])
    laws = plausible_ageing(2, 1.6, 2.6, 50, entry, exit_, 0)
    assert (laws.failures(exit_[:, None]) - laws.failures(entry[:, None])).sum(0)[0] == pytest.approx(50)
    assert np.quantile(laws.shape, [0.025, 0.975]) == pytest.approx([1.6, 2.6], rel=0.01)


def test_the_check_period_meets_its_check_value():
    assert check_period(4, 0.001) == pytest.approx(88.129, abs=0.0005)
    assert np.isinf(check_period(4, 0))


@pytest.mark.parametrize(("check", "rate"), [(0.1, 1e-5), (4, 0.001), (50, 0.3)])
def test_the_check_period_has_the_least_idle_share(check, rate):
    best = check_period(check, rate)
    assert (idle_share(best * np.array([0.99, 1.01]), check, rate) > idle_share(best, check, rate)).all()


def test_the_hidden_rate_has_exact_binomial_limits():
    exact = binomtest(12, 80).proportion_ci()
    assert 1 - np.exp(-30 * hidden_rate(12, 80, 30)) == pytest.approx([0.15, exact.low, exact.high])


def test_q_values_agree_with_scipy_and_skip_tests_not_made():
    p = np.random.default_rng(1).random(40) ** 3
    q = q_values(np.append(np.nan, p))
    assert np.isnan(q[0])
    assert q[1:] == pytest.approx(false_discovery_control(p))


def fleets(shape, level, size=6, count=200):
    """Power-law assets of staggered ages with about 25 failures each; the oldest has this level."""
    rng = np.random.default_rng(2)
    group, entry = np.repeat(np.arange(count), size), np.tile(np.linspace(0, 1, size), count)
    due = (entry + 0.7) ** shape - entry**shape
    counts = rng.poisson(25 * due / due.mean() * np.where(entry == 1, level, 1))
    asset = np.repeat(np.arange(len(group)), counts)
    age = (entry[asset] ** shape + rng.random(len(asset)) * due[asset]) ** (1 / shape)
    return group, entry, entry + 0.7, asset, age


@pytest.mark.parametrize("shape", [0.6, 1, 2, 4])
def test_neither_the_oldest_nor_the_youngest_is_accused_for_its_age(shape):
    found = compare_with_peers(*fleets(shape, 1))
    assert (found.p_value.reshape(-1, 6) < 0.01).mean(0).max() <= 0.02


def test_a_bad_actor_is_found_among_five_peers_in_any_unit():
    group, entry, exit_, asset, age = fleets(1, 4)
    found = compare_with_peers(group, entry, exit_, asset, age)
    assert (found.p_value[5::6] < 0.01).mean() > 0.9
    assert ((found.ratio_lo[5::6] < 4) & (found.ratio_hi[5::6] > 4)).mean() > 0.92
    assert found.over[5::6].mean() < 0.03
    scaled = compare_with_peers(group, 1024 * entry, 1024 * exit_, asset[::-1], 1024 * age[::-1])
    assert scaled.p_value == pytest.approx(found.p_value)


def test_two_peers_are_too_few():
    assert np.isnan(compare_with_peers(*fleets(1, 4, size=3, count=2)).p_value).all()


@pytest.mark.parametrize("times", [1, 3])
def test_clustering_recovers_the_ratio_among_unequal_assets(times):
    rng = np.random.default_rng(3)
    task, level = np.repeat(np.arange(400), 150), rng.gamma(1, 0.02, 60_000)
    early, later = np.full(60_000, 7.0), rng.uniform(10, 35, 60_000)
    counts = rng.poisson(level * early * times), rng.poisson(level * later)
    found = clustering_after_work(task, early, later, *counts, 400)
    assert ((found.ratio_lo < times) & (found.ratio_hi > times)).mean() > 0.93
    assert (found.p_value < 0.01).mean() == pytest.approx(float(times > 1), abs=0.02)


@pytest.mark.parametrize("share", [0, 0.6])
def test_build_up_recovers_the_cost_of_halving_the_period(share):
    rng = np.random.default_rng(4)
    task, member = np.repeat(np.arange(60), 10), np.repeat(np.arange(600), 30)
    cycle = np.repeat(np.arange(18_000), rng.poisson(1, 18_000))
    since = rng.random(len(cycle)) ** np.where(rng.random(len(cycle)) < share, 1 / 3, 1)
    fit = build_up(task, member, np.zeros(18_000), np.ones(18_000), cycle, since, 60)
    halved = np.array([fit.failure_rate(number, np.array([0.5]))[0] for number in range(60)])
    assert halved.mean() == pytest.approx(1 - 0.75 * share, abs=0.06)
    assert (fit.gain > 12).mean() == pytest.approx(float(share > 0), abs=0.02)
