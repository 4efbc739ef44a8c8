import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from estimators.flow.by_age import flow_by_age
from estimators.flow.histories import Histories
from estimators.flow.mcf import mean_cumulative_function
from estimators.flow.missions import failure_free_share
from estimators.flow.rate import failure_rate, mean_time_between_failures


def random_histories(seed, size=3, members=7, rate=0.3):
    """Whole-number ages, so that failures tie with each other and with the windows' ends."""
    rng = np.random.default_rng(seed)
    entry = rng.integers(0, 10, size * members)
    exit_ = entry + rng.integers(1, 20, size * members)
    member = np.repeat(np.arange(size * members), rng.poisson(rate * (exit_ - entry)))
    age = rng.integers(entry[member], exit_[member] + 1)
    return Histories(size, np.arange(size * members) % size, entry * 1.0, exit_ * 1.0, member, age * 1.0)


def test_mtbf_of_the_textbook_example():
    assert mean_time_between_failures(np.array([57]), np.array([8900.0])).value[0] == pytest.approx(
        156.14, abs=0.005
    )


def test_no_failures_leave_only_a_lower_bound():
    mtbf = mean_time_between_failures(np.array([0]), np.array([1000.0]))
    assert mtbf.lo[0] == pytest.approx(1000 / -np.log(0.025))
    assert np.isnan(mtbf.value[0])
    assert np.isnan(mtbf.hi[0])


def test_rate_bounds_leave_two_and_a_half_percent_in_each_poisson_tail():
    failures = np.array([1, 4, 4, 250])
    rate = failure_rate(failures, np.full(4, 7.0))
    assert stats.poisson.sf(failures - 1, rate.lo * 7) == pytest.approx(0.025)
    assert stats.poisson.cdf(failures, rate.hi * 7) == pytest.approx(0.025)


def test_valve_seats_give_the_published_mcf(shared_data):
    rows = pl.read_csv(shared_data / "repairs" / "valve-seats.csv").with_columns(
        member=pl.col("engine").rank("dense") - 1
    )
    ends, failures = rows.filter(event="end").sort("member"), rows.filter(event="replacement")
    histories = Histories(
        1,
        np.zeros(len(ends), int),
        np.zeros(len(ends)),
        ends["days"].to_numpy() * 1.0,
        failures["member"].to_numpy().astype(int),
        failures["days"].to_numpy() * 1.0,
    )
    found = mean_cumulative_function(histories)
    at = np.searchsorted(found.age, [139, 377, 653])
    assert found.mcf[at] == pytest.approx([0.21951, 0.65854, 1.54269], abs=5e-6)
    assert found.se[at] == pytest.approx([0.07327, 0.13184, 0.31166], abs=5e-6)


@given(st.integers(0, 10_000))
def test_mcf_with_late_entry_equals_the_formula_written_out(seed):
    histories = random_histories(seed)
    found = mean_cumulative_function(histories)
    for series in range(histories.size):
        members = np.flatnonzero(histories.series == series)
        ages = np.unique(histories.age[histories.failure_series == series])
        watched = (histories.entry[members, None] <= ages) & (ages <= histories.exit[members, None])
        own = np.array(
            [[np.sum(histories.age[histories.member == m] == age) for age in ages] for m in members]
        )
        at_risk = watched.sum(0)
        step = own.sum(0) / at_risk
        variance = ((watched * (own - step) / at_risk).cumsum(1) ** 2).sum(0)
        variance = np.where(variance > 1e-12, variance, (step / at_risk).cumsum())
        rows = found.series == series
        assert found.at_risk[rows].tolist() == at_risk.tolist()
        assert found.mcf[rows] == pytest.approx(step.cumsum())
        assert found.se[rows] ** 2 == pytest.approx(variance)


def test_a_long_mcf_is_thinned_and_keeps_its_last_age():
    age = np.arange(1.0, 1001)
    found = mean_cumulative_function(
        Histories(1, np.array([0]), np.array([0.0]), np.array([1e3]), np.zeros(1000, int), age)
    )
    assert len(found.age) == 200
    assert found.age[-1] == 1000
    assert found.mcf == pytest.approx(found.age)


@given(st.integers(0, 10_000), st.sampled_from([1e-6, 0.1, 1e6]))
def test_age_intervals_hold_every_failure_and_all_exposure_in_any_unit(seed, scale):
    own = random_histories(seed)
    flow = flow_by_age(own)
    assert np.bincount(flow.series, flow.failures).tolist() == own.failures.tolist()
    assert np.bincount(flow.series, flow.exposure) == pytest.approx(own.exposure)
    scaled = flow_by_age(
        Histories(own.size, own.series, own.entry * scale, own.exit * scale, own.member, own.age * scale)
    )
    assert scaled.failures.tolist() == flow.failures.tolist()


def test_flow_by_age_follows_a_rising_intensity_despite_late_entry():
    rng = np.random.default_rng(1)
    entry = rng.uniform(0, 5, 3000)
    exit_ = entry + 5
    member = np.repeat(np.arange(3000), rng.poisson(exit_**2 - entry**2))
    age = np.sqrt(rng.uniform(entry[member] ** 2, exit_[member] ** 2))
    flow = flow_by_age(Histories(1, np.zeros(3000, int), entry, exit_, member, age))
    assert (flow.failures / flow.exposure)[3:] == pytest.approx((flow.age_from + flow.age_to)[3:], rel=0.06)


def test_a_poisson_flow_is_failure_free_with_the_exponential_chance():
    rng = np.random.default_rng(2)
    member = np.repeat(np.arange(400), rng.poisson(50, 400))
    histories = Histories(
        1, np.zeros(400, int), np.zeros(400), np.full(400, 5000.0), member, rng.uniform(0, 5000, len(member))
    )
    assert failure_free_share(histories, 80)[0] == pytest.approx(np.exp(-0.8), abs=0.01)
    assert np.isnan(failure_free_share(histories, 6000)[0])
