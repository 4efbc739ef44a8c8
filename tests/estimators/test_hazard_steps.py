import numpy as np
import pytest

from estimators.life.hazard_steps import hazard_steps
from estimators.life.lives import Lives


def test_steps_allow_for_late_entry_counts_and_failures_on_an_edge():
    steps = hazard_steps(Lives.of([5, 8, 10], [True, True, False], entry=[0, 4, 0], count=[1, 3, 2]))
    assert (steps.age_from.tolist(), steps.age_to.tolist()) == ([0, 5], [5, 10])
    assert (steps.failures.tolist(), steps.exposure.tolist()) == ([1, 3], [5 + 3 + 10, 9 + 10])
    # Garwood's limits for counts of 1 and 3.
    assert steps.hazard_lo * steps.exposure == pytest.approx([0.0253, 0.6187], abs=1e-4)
    assert steps.hazard_hi * steps.exposure == pytest.approx([5.5716, 8.7673], abs=1e-4)


def test_each_series_finds_its_own_rate_and_one_with_no_failures_gets_no_rows():
    series = np.repeat([0, 1, 3], 20_000)
    means = np.array([10, np.inf, np.nan, 500])[series]
    life, watched = np.random.default_rng(1).exponential(means), np.where(series == 0, 10, 500)
    steps = hazard_steps(Lives.of(np.minimum(life, watched), life <= watched, series=series, size=4))
    assert steps.series.tolist() == [0] * 10 + [3] * 10
    assert steps.hazard == pytest.approx([0.1] * 10 + [0.002] * 10, rel=0.12)
    assert steps.failures.sum() == (life <= watched).sum()
