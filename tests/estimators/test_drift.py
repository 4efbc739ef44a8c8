import numpy as np
import polars as pl
import pytest
from scipy import optimize, stats

from estimators.drift.crossing import crossing_ages, warning_level
from estimators.drift.fit import fit_paths
from estimators.drift.fleet import FleetDrift, act_age
from estimators.drift.health import health
from estimators.drift.jumps import with_steps
from estimators.drift.readings import Readings
from estimators.drift.shapes import SHAPES
from estimators.life.laws import Exponential, Weibull
from estimators.life.remaining import remaining


def fitted(age, value, limit=10.0):
    value = np.atleast_2d(value)
    paths, count = value.shape
    readings = Readings.of(np.repeat(np.arange(paths), count), np.tile(age, paths), value.ravel())
    limits = np.full(paths, limit)
    fits = fit_paths(readings, np.arange(paths) // 10, limits * np.nan, limits)
    return fits, crossing_ages(fits, limits, np.ones(paths))


def test_the_fleet_formula_meets_its_check_value():
    age = np.array([[0, 1000.0, 9000]])
    found = act_age(
        FleetDrift(age, 0.002 * age, 0.2 + 0.0003 * age), np.array([np.nan]), np.array([10.0]), 0.95
    )
    assert found.age[0] == pytest.approx(3878.6, abs=0.05)


@pytest.mark.parametrize(
    ("shape", "path"),
    [
        ("linear", lambda t: 1 + 6 * t),
        ("quadratic", lambda t: 5 * t**2),
        ("cubic", lambda t: 2 + 10 * (t - 0.4) ** 3 + t),
        ("exponential", lambda t: 0.1 * np.exp(4 * t)),
    ],
)
@pytest.mark.parametrize("count", [30, 500])
def test_a_clear_shape_is_chosen_and_dated(shape, path, count):
    age = np.linspace(0, 1, count)
    fits, ages = fitted(age, path(age) + np.random.default_rng(1).normal(0, 0.01, count))
    assert SHAPES[fits.best[0]] == shape
    assert ages[0, 1] == pytest.approx(optimize.brentq(lambda t: path(t) - 10, 1, 5), rel=0.02)


def test_units_do_not_matter():
    age = np.arange(12.0)
    value = 0.5 * age + np.random.default_rng(2).normal(0, 0.2, (10, 12))
    rescaled = fitted(age * 1e6, value * 1e-6 + 1, 1 + 1e-5)[1]
    assert rescaled / 1e6 == pytest.approx(fitted(age, value)[1], rel=1e-3)


def test_intervals_cover_a_gamma_process():
    """Its steps are skewed, unlike the model's."""
    random = np.random.default_rng(3)
    true = np.cumsum(random.gamma(0.2, 0.25, (600, 600)), axis=1)
    read = np.arange(0, 100, 10)
    ages = fitted(read.astype(float), true[:, read] + random.normal(0, 0.1, (600, 10)))[1]
    crossed = (true >= 10).argmax(axis=1)
    assert 0.9 <= ((ages[:, 0] <= crossed) & (crossed <= ages[:, 2])).mean() <= 0.99


def test_the_warning_level_leaves_one_interval_and_its_noise():
    age = np.arange(60.0)
    fits, ages = fitted(age, 0.1 * age + np.random.default_rng(4).normal(0, 0.2, (10, 60)))
    level = warning_level(fits, np.full(10, 10.0), np.ones(10), np.full(10, 5.0), ages[:, 1])
    assert level.mean() == pytest.approx(10 - 0.5 - 1.645 * 0.2, abs=0.04)


def test_health_is_one_parameters_margin_and_never_above_the_worst():
    found = health(np.array([0, 1, 1]), np.array([0.6, 0.6, 0.6]), np.full(3, 0.01), np.zeros(3))
    assert found.index == pytest.approx([0.4, 1 - 0.6 * 2**0.25])
    assert found.left == pytest.approx([40, (2**-0.25 - 0.6) / 0.01])


def test_a_drop_is_a_jump_and_a_lone_reading_is_an_outlier():
    value = np.arange(30) % 20 * 0.3 + np.random.default_rng(5).normal(0, 0.05, 30)
    value[7] *= 10
    rows = with_steps(pl.DataFrame({"track": 0, "age": np.arange(30.0), "value": value, "toward": 1.0}))
    assert rows.filter("jump")["age"].to_list() == [20]
    assert rows.filter("outlier")["age"].to_list() == [7]


def left(law, age, unseen=0.0, variance=0.0):
    covariance = variance * np.eye(len(law.parameters()))[None]
    each = np.ones(len(age))
    return remaining(
        law, covariance, np.array([1e6]), np.zeros(len(age), int), age, unseen * each, 100 * each
    )


def test_remaining_life_is_the_conditional_law():
    age, law = np.random.default_rng(6).uniform(0, 2000, 300), stats.weibull_min(2.5, scale=1000)
    found = left(Weibull(np.array([2.5]), np.array([1000.0])), age)
    for share, estimate in ((0.025, found.lo), (0.1, found.tenth), (0.5, found.median), (0.975, found.hi)):
        assert estimate == pytest.approx(law.isf((1 - share) * law.sf(age)) - age, rel=0.01)
    assert found.chance == pytest.approx(1 - law.sf(age + 100) / law.sf(age))


def test_doubt_about_the_fit_widens_the_interval():
    scales = 1000 * np.exp(np.random.default_rng(7).normal(0, 0.5, 400_000))
    drawn = np.random.default_rng(8).exponential(scales)
    found = left(Exponential(np.array([1000.0])), np.array([500.0]), variance=0.25)
    assert [found.lo[0], found.hi[0]] == pytest.approx(np.quantile(drawn, [0.025, 0.975]), rel=0.03)


def test_an_unseen_start_makes_a_wearing_part_older():
    law, age = Weibull(np.array([3.0]), np.array([1000.0])), np.array([100.0])
    known, barely, unknown = (left(law, age, unseen) for unseen in (0, 1, np.inf))
    assert barely.median == pytest.approx(known.median, rel=0.01)
    assert unknown.median < 0.7 * known.median
    assert unknown.lo < known.lo < known.hi <= unknown.hi
