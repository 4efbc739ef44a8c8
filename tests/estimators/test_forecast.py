"""The forecasting estimators, against closed forms, scipy, and simulations with a known truth."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.special import gamma
from scipy.stats import nbinom

from benchmarks.forecasts import measured, panel_of
from data_samples.count_fleets import count_fleets
from estimators.exposure.silence import last_before_silence
from estimators.forecast.counts import predict
from estimators.forecast.fleet import fleet_counts
from estimators.forecast.renewal import renewals_ahead
from estimators.forecast.replay import replay
from estimators.forecast.service import believed_windows

pytestmark = pytest.mark.filterwarnings("error")
NEXT_MONTH = np.array([30.0])


def test_intervals_hold_the_counts_whose_mid_p_lies_inside_them():
    rng = np.random.default_rng(0)
    mean, dispersion = np.exp(rng.uniform(-4, 7, 300)), np.exp(rng.uniform(-9, 1, 300))
    found, law = predict(mean, dispersion), nbinom(1 / dispersion, 1 / (1 + mean * dispersion))
    assert found.p_any == pytest.approx(law.sf(0))

    def mid_p(count):
        return law.cdf(count) - law.pmf(count) / 2

    for lo, hi, tail in ((found.lo80, found.hi80, 0.1), (found.lo95, found.hi95, 0.025)):
        assert ((mid_p(lo - 1) < tail) & (mid_p(lo) >= tail)).all()
        assert ((mid_p(hi) < 1 - tail) & (mid_p(hi + 1) >= 1 - tail)).all()
    assert (law.cdf(found.hi80) - law.cdf(found.lo80 - 1))[mean > 1].mean() == pytest.approx(0.8, abs=0.02)


@pytest.mark.parametrize("shape", [1.25, 2, 4])
@pytest.mark.parametrize(("age", "ahead"), [(0, 0.5), (0.8, 0.1), (0.5, 1), (0.3, 4)])
def test_renewals_ahead_are_those_of_simulated_parts(shape, age, ahead):
    draws = np.random.default_rng(5).exponential(size=(40000, 16))
    draws[:, 0] += age**shape
    simulated = (np.cumsum(draws ** (1 / shape), axis=1) <= age + ahead).sum(axis=1).mean()
    values = np.array([age, ahead, shape, gamma(1 + 1 / shape), gamma(1 + 2 / shape)])[:, None]
    assert renewals_ahead(*values) == pytest.approx(simulated, rel=0.08)


def test_silence_at_each_origin_is_that_of_the_records_cut_there():
    rng = np.random.default_rng(1)
    spans = [(0, 1500), (0, 500), (600, 1500), (300, 900)] * 5
    days = [np.append(rng.uniform(*span, 60), rng.uniform(0, 1500, 1)).round() for span in spans]
    asset, day, origins = np.repeat(np.arange(20), 61), np.concatenate(days), np.arange(200.0, 1501, 50)
    first, last = believed_windows(asset, day, np.zeros(20), origins)
    assert 0.1 < np.isnan(last).mean() < 0.9
    for at, origin in enumerate(origins):
        known, options = day <= origin, {"burst": 1, "shortest_stream": 30}
        ends = last_before_silence(asset[known], day[known], np.full(20, origin), **options)
        starts = -last_before_silence(asset[known], -day[known], np.zeros(20), **options)
        np.testing.assert_array_equal(last[:, at], ends)
        np.testing.assert_array_equal(first[:, at], starts)


def test_a_type_is_forecast_alike_in_any_batch():
    made = count_fleets("ageing", 2, 3, 30)
    alone = replace(
        made, failures=made.failures[2:], age_days=made.age_days[2:], outcomes=made.outcomes[:, 2:]
    )
    together, apart = (replay(panel_of(one), NEXT_MONTH) for one in (made, alone))
    np.testing.assert_allclose(together.types.expected[:, 2:], apart.types.expected, rtol=1e-12)
    np.testing.assert_allclose(together.assets.dispersion[40:], apart.assets.dispersion, rtol=1e-12)


def test_shocks_that_types_share_widen_the_fleets_interval():
    made, rng = count_fleets("steady", 3, 12, 60), np.random.default_rng(3)
    failures = rng.poisson(0.5 * rng.gamma(8, 1 / 8, 73), (12, 20, 73)).astype(float)
    so_far, origins = (
        np.cumsum(np.pad(failures.sum(axis=1), ((0, 0), (1, 0))), axis=1),
        np.arange(61)[:, None],
    )
    outcomes = (so_far[:, origins + np.array([1, 3, 12])] - so_far[:, origins]).transpose(1, 0, 2)
    panel = panel_of(replace(made, failures=failures[..., :60], outcomes=outcomes))
    found = replay(panel, NEXT_MONTH)
    fleet, _ = fleet_counts(panel.edges, outcomes, found.types, found.path, NEXT_MONTH)
    assert fleet.dispersion[-1, 0, 0] == pytest.approx(1 / 8, rel=0.4)


@pytest.mark.slow
def test_synthetic_fleets_are_covered_and_their_means_found():
    results = [measured(scenario, 400) for scenario in ("steady", "unequal", "ageing", "improved")]
    assert all(0.75 <= one["cover80"][1] <= 0.88 and one["cover95"][1] >= 0.92 for one in results)
    assert all(abs(one["bias"]) < 0.08 for one in results)
    assert np.mean([one["error"] for one in results]) < 0.08
    assert [one["leader"] for one in results] == ["flat", "flat", "ageing", "discounted"]
