"""Life periods and level shifts against simulations with a known truth."""

from dataclasses import fields, replace
from itertools import combinations

import numpy as np
import pytest
from scipy.optimize import minimize_scalar
from scipy.special import log_softmax
from scipy.stats import chi2

from benchmarks.life_periods import FLAT, LATE, OTHERS, Design, bathtub, has, renewals, simulate
from estimators.flow.histories import Histories
from estimators.life.lives import Lives
from estimators.periods.calendar import Calendar
from estimators.periods.cells import Cells, running
from estimators.periods.gradual import smooth_gain
from estimators.periods.lifetimes import hazard_periods
from estimators.periods.repaired import flow_periods
from estimators.periods.search import best_cuts

pytestmark = pytest.mark.filterwarnings("error")
RUN_IN, NORMAL, WEAR_OUT = range(3)


def changed(periods, fleets):
    return (has(periods, RUN_IN, fleets) | has(periods, WEAR_OUT, fleets)).mean()


def assert_same(found, expected, unit=1.0):
    for field in fields(found):
        name = field.name
        power = 1 if name.startswith(("age", "exposure")) else -1 if name.startswith("omega") else 0
        values = getattr(found, name) / unit**power
        np.testing.assert_allclose(values, 1.0 * getattr(expected, name), rtol=1e-6, err_msg=name)


def test_the_search_finds_what_trying_every_cut_finds():
    rng = np.random.default_rng(1)
    failures, exposure = running(rng.integers(3, 30, (1, 12))), running(rng.uniform(1, 3, (1, 12)))

    def fit(inner):
        counts, use = (np.diff(sums[0, [0, *inner, 12]]) for sums in (failures, exposure))
        return (counts * np.log(counts / use)).sum()

    for changes, cuts in enumerate(best_cuts(failures, exposure), 1):
        assert tuple(cuts[0, 1:-1]) == max(combinations(range(1, 12), changes), key=fit)


@pytest.mark.parametrize("name", ["40 unequal, late entry", "older assets are worse ones", "repeated orders"])
def test_flat_fleets_seldom_get_a_period_or_a_shift(name):
    periods, shifts = flow_periods(*simulate(FLAT[name], 200, 5))
    assert changed(periods, 200) <= 0.07
    assert len(set(shifts.series)) <= 10


def test_a_bathtub_is_found_with_its_rates():
    periods, _ = flow_periods(simulate(replace(LATE, by_age=bathtub), 100, 5)[0])
    normal = periods.only(periods.period == NORMAL)
    assert np.mean((abs(normal.age_from - 0.2) < 0.05) & (abs(normal.age_to - 0.75) < 0.05)) >= 0.88
    for period in (RUN_IN, WEAR_OUT):
        rows = periods.only(periods.period == period)
        assert np.median(rows.omega / normal.omega[rows.series]) == pytest.approx(3, rel=0.08)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("ω ∝ age², 8,000 failures", [NORMAL, WEAR_OUT]),
        ("gradual fall", [RUN_IN, NORMAL]),
        ("threefold fall at 80% of life", [NORMAL]),
        ("threefold rise at 10% of life", [NORMAL]),
    ],
)
def test_shapes_are_labelled(name, expected):
    periods, shifts = flow_periods(*simulate(OTHERS[name], 20, 5))
    assert sum(list(periods.period[periods.series == each]) == expected for each in range(20)) >= 16
    assert len(shifts.series) <= 1


def test_a_calendar_step_is_a_shift_unless_all_assets_are_of_one_age():
    periods, shifts = flow_periods(*simulate(OTHERS["calendar doubling"], 40, 5))
    assert changed(periods, 40) <= 0.1
    assert len(set(shifts.series)) == 40
    assert np.mean((shifts.month_lo <= 24.6) & (shifts.month_hi >= 24.6)) >= 0.9
    assert np.median(shifts.omega_after / shifts.omega_before) == pytest.approx(2, rel=0.06)
    periods, shifts = flow_periods(*simulate(OTHERS["calendar doubling, assets of one age"], 10, 5))
    assert periods.confounded.all()
    assert shifts.confounded.sum() == len(shifts.series) >= 10


def test_new_wearing_parts_are_not_wear_out():
    periods, _ = flow_periods(renewals(3, 3, 30, 5))
    assert not has(periods, WEAR_OUT, 30).any()
    assert periods.start_up.sum() >= 25


def test_other_series_row_order_and_unit_do_not_matter():
    h, calendar = simulate(replace(OTHERS["calendar doubling and bathtub"], failures=2500), 6, 5)
    together = flow_periods(h, calendar)
    assets = np.flatnonzero(h.series == 4)[::-1]
    own = np.flatnonzero(h.failure_series == 4)[::-1]
    for unit in (1e-6, 1e6):
        windows = np.zeros(40, int), h.entry[assets] * unit, h.exit[assets] * unit
        alone = Histories(1, *windows, assets[0] - h.member[own], h.age[own] * unit)
        for found, rows in zip(
            flow_periods(alone, Calendar(calendar.ages * unit, assets)), together, strict=True
        ):
            assert len(found.series)
            assert_same(replace(found, series=found.series + 4), rows.only(rows.series == 4), unit)


@pytest.mark.parametrize("stop", ["at the third failure", "at the last failure seen"])
def test_histories_that_begin_and_end_on_a_failure_fake_nothing(stop):
    ages = np.random.default_rng(5).exponential(size=(40 * 100, 25)).cumsum(axis=1)
    seen = np.arange(25) < 3 + 0 * ages if stop == "at the third failure" else ages < 6
    seen[:, 0] = True
    windows = ages[:, 0], (ages * seen).max(axis=1)
    histories = Histories(40, np.repeat(np.arange(40), 100), *windows, np.nonzero(seen)[0], ages[seen])
    periods, _ = flow_periods(histories)
    assert changed(periods, 40) <= 0.075
    assert periods.failures.sum() == seen.sum()


def test_a_heap_of_orders_on_the_first_day_is_no_run_in():
    h, _ = simulate(Design(5, 60), 1, 5)
    heaped = replace(h, member=np.append(h.member, [0] * 25), age=np.append(h.age, [0.002] * 25))
    assert list(flow_periods(heaped)[0].period) == [NORMAL]


def test_thin_and_degenerate_series_get_one_normal_row():
    member = np.repeat([1, 2, 3], [3, 50, 20])
    age = np.repeat([4.0, 5.0, 2.0], [3, 50, 20])
    histories = Histories(4, np.arange(4), np.array([0, 0, 0, 2.0]), np.array([10, 10, 10, 2.0]), member, age)
    periods, _ = flow_periods(histories)
    assert list(periods.period) == [NORMAL] * 4
    np.testing.assert_allclose(periods.omega, [0, 0.3, 5, np.nan])
    assert periods.omega_hi[1] == pytest.approx(chi2.ppf(0.975, 8) / 20)
    for lives in (
        Lives.of([5.0] * 30),
        Lives.of([1, 2], False),
        Lives.of([0.0] * 9),
        Lives.of([0] * 9 + [4]),
    ):
        assert NORMAL in hazard_periods(lives).period
    assert len(hazard_periods(Lives.of([], size=1)).series) == 0


def test_lives_give_their_hazard_with_late_entry_censoring_and_counts():
    rng = np.random.default_rng(5)
    life = np.interp(rng.exponential(size=6000), [0, 0.4, 1.2, 21.2], [0, 1, 9, 59])
    entry = rng.uniform(-4, 4, 6000).clip(0)
    life, entry = life[life > entry], entry[life > entry]
    time, failed = np.minimum(life, 12), life < 12
    periods = hazard_periods(Lives.of(time, failed, entry=entry, count=2))
    np.testing.assert_allclose(periods.age_to, [1, 9, 12], atol=0.2)
    np.testing.assert_allclose(periods.omega, [0.4, 0.1, 0.4], rtol=0.1)
    assert periods.exposure.sum() == pytest.approx(2 * (time - entry).sum())
    assert_same(
        hazard_periods(Lives.of(np.tile(time, 2), np.tile(failed, 2), entry=np.tile(entry, 2))), periods
    )


def test_uneven_inspections_of_exponential_lives_fake_nothing():
    checks = np.array([0, 0.1, 1, 1.2, 3])
    counts = 10_000 * -np.diff(np.exp(-checks), append=0)
    lives = Lives.of(checks, checks < 3, count=counts, time_upper=np.append(checks[1:], 3))
    assert hazard_periods(lives).omega == pytest.approx([1], rel=1e-3)


@pytest.mark.parametrize("name", ["ω ∝ √age", "ω ∝ √age, assets of one age"])
def test_a_gradual_rise_is_one_wear_out_and_no_staircase_of_shifts(name):
    periods, shifts = flow_periods(*simulate(OTHERS[name], 60, 5))
    assert has(periods, WEAR_OUT, 60).mean() > 0.85
    assert len(set(shifts.series)) <= 5


def test_a_gradual_drift_with_the_date_stays_on_the_calendar():
    _, shifts = flow_periods(*simulate(OTHERS["calendar drift to threefold"], 40, 5))
    assert len(set(shifts.series)) >= 36


def test_the_smooth_gain_is_that_of_a_poisson_regression():
    counts, place = np.array([3.0, 9, 8, 15, 30, 41]), np.arange(6.0)
    cells = Cells(1, np.zeros(1, int), counts[None], np.ones((1, 6)), np.zeros(1))
    best = minimize_scalar(lambda slope: -counts @ log_softmax(slope * place))
    expected = 2 * (counts.sum() * np.log(6) - best.fun)
    assert smooth_gain(cells, [place[None]], np.ones(1, bool)) == pytest.approx([expected], rel=1e-5)
