"""Gamma-Poisson pooling and the switch-on failure probability."""

import numpy as np
import pytest
from scipy import stats

from estimators.process.cyclic import cyclic_failure_rate, switch_on_failures
from estimators.process.pooling import pool

pytestmark = pytest.mark.filterwarnings("error")


def test_a_large_group_gives_the_conjugate_answer():
    random = np.random.default_rng(0)
    offset = random.uniform(0, 500, 4000)
    counts = random.poisson(random.gamma(2, 1 / 100, 4000) * offset)
    pooled, truth = (
        pool(np.zeros(4000, int), counts, offset, 1),
        stats.gamma(2 + counts, scale=1 / (100 + offset)),
    )
    assert pooled.rate == pytest.approx(truth.mean(), rel=0.1)
    assert pooled.hi == pytest.approx(truth.ppf(0.975), rel=0.1)


def test_a_lone_member_keeps_its_rate_and_a_group_without_failures_has_none():
    pooled = pool(np.array([0, 1, 1]), np.array([12, 0, 0]), np.array([3e6, 5, 0]), 3)
    assert (pooled.rate[0], pooled.shape[0]) == pytest.approx((4e-6, 12))
    assert np.isnan(pooled.rate[1:]).all()


def test_pooled_intervals_cover_the_true_rates():
    random = np.random.default_rng(1)
    rate, offset = random.gamma(2, 0.5, 12_000), random.uniform(1, 4, 12_000)
    pooled = pool(np.arange(12_000) // 20, random.poisson(rate * offset), offset, 600)
    assert 0.92 < np.mean((pooled.lo < rate) & (rate < pooled.hi)) < 0.97


def test_the_worked_example_of_cyclic_duty():
    assert 1 / cyclic_failure_rate(0.01, 1e-5, 0.05, 4485, 8760 - 4485, 384) == pytest.approx(
        69.977, abs=5e-4
    )


def test_starts_are_told_from_hours_only_where_they_differ():
    running = np.array([1000.0, 2000, 3000, 1000] * 3)
    starts = np.r_[[2000.0, 100, 400, 0], running[:4] / 10, [20, 1, 4, 0]]
    counts = np.r_[[110, 25, 50, 10], [15, 30, 45, 15], [1, 0, 2, 0]]
    fit = switch_on_failures(np.arange(12) // 4, counts, running, starts, 3)
    assert list(fit.status) == ["ok", "not_separable", "too_few_failures"]
    assert (fit.q[0], fit.omega_on[0]) == pytest.approx((0.05, 0.01))
    assert 0.03 < fit.q_lo[0] < 0.05 < fit.q_hi[0] < 0.07
    assert np.isnan(fit.q[1:]).all()
