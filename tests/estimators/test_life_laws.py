from dataclasses import replace

import numpy as np
import pytest

from estimators.life.fit import fit
from estimators.life.goodness import RiskSteps, fit_p_value
from estimators.life.laws import DM, DN, LAWS, Exponential, Gamma, Lognormal, Normal, Weibull
from estimators.life.lives import Lives
from estimators.life.sample import Sample
from estimators.life.selection import select
from estimators.life.weibull_bounds import weibull_bounds
from estimators.status import InvalidValueError
from tests.estimators.life_reference import SCIPY, b10_deviance, log_likelihood, shape_deviance

TRUTH = {
    "exponential": (100,),
    "weibull": (2.2, 100),
    "normal": (100, 20),
    "lognormal": (4.5, 0.6),
    "gamma": (3, 30),
    "dm": (0.6, 90),
    "dn": (0.6, 100),
}
each_law = pytest.mark.parametrize("name", LAWS)


def simulated(name, lives, size=1, *, untidy=False):
    """Censored and entering late; `untidy` adds counts, intervals and left censoring."""
    random = np.random.default_rng(lives)
    law, arguments = SCIPY[name](*TRUTH[name])
    n = lives * size
    entry = random.uniform(0, 60, n) * (random.uniform(size=n) < 0.4)
    life = law.rvs(*arguments, size=n, random_state=random)
    time = np.minimum(life, entry + random.uniform(0, 300, n))
    failed, upper, count = time == life, time, np.ones(n)
    if untidy:
        vague = failed & (random.uniform(size=n) < 0.4)
        upper = np.where(vague, np.ceil(time / 70) * 70, time)
        time, count = np.where(vague, np.maximum(upper - 70, entry), time), random.integers(1, 4, n)
    seen = life > entry
    columns = {"entry": entry, "count": count, "time_upper": upper, "series": np.arange(n) // lives}
    return Lives.of(time[seen], failed[seen], size=size, **{k: v[seen] for k, v in columns.items()})


def rows_of(lives, rows):
    names = ("series", "time", "failed", "entry", "count", "time_upper")
    return replace(lives, **{name: getattr(lives, name)[rows] for name in names})


@each_law
def test_functions_match_scipy(name):
    law, (other, arguments) = LAWS[name](*TRUTH[name]), SCIPY[name](*TRUTH[name])
    ages, shares = np.array([0, 1, 30, 100, 400, 3000.0]), np.array([1e-6, 0.1, 0.5, 0.999])
    assert law.log_survival(ages) == pytest.approx(other.logsf(ages, *arguments), rel=1e-8)
    assert law.log_density(ages) == pytest.approx(other.logpdf(ages, *arguments), rel=1e-9)
    assert law.quantile(shares) == pytest.approx(other.ppf(shares, *arguments), rel=1e-7)
    assert law.mean_life() == pytest.approx(other.mean(*arguments))


def test_the_gamma_tail_does_not_underflow():
    assert Gamma(2, 1).log_survival(5000) == pytest.approx(np.log(5001) - 5000, rel=1e-13)


@each_law
def test_the_fit_is_the_top_of_scipys_likelihood_with_its_curvature(name):
    lives = simulated(name, 80, untidy=True)
    found = fit(LAWS[name], lives)
    top, names = found.law.unbounded()[0], found.law.parameter_names()

    def height(point):
        values = [x if key in found.law.signed else np.exp(x) for key, x in zip(names, point, strict=True)]
        return log_likelihood(name, values, lives)

    steps = np.diag(0.01 * np.sqrt(np.diag(found.covariance[0])))
    assert found.log_likelihood[0] == pytest.approx(height(top), abs=1e-8)
    assert [height(top + s) - height(top - s) for s in steps] == pytest.approx([0] * len(top), abs=1e-6)
    bends = [
        [height(top + s + t) - height(top + s - t) - height(top - s + t) + height(top - s - t) for s in steps]
        for t in steps
    ]
    information = -np.array(bends) / (4 * np.outer(steps.diagonal(), steps.diagonal()))
    assert found.covariance[0] == pytest.approx(np.linalg.inv(information), rel=1e-3)


@each_law
def test_other_series_row_order_and_unit_do_not_matter(name):
    lives, law = simulated(name, 12, 40, untidy=True), LAWS[name]
    together = fit(law, lives)
    some = fit(law, rows_of(lives, lives.series % 3 == 0))
    np.testing.assert_array_equal(some.law.unbounded()[::3], together.law.unbounded()[::3])
    for by in (1e6, 1e-6):
        moved = replace(lives, time=lives.time * by, entry=lives.entry * by, time_upper=lives.time_upper * by)
        other = fit(law, rows_of(moved, np.random.default_rng(0).permutation(len(lives.time))))
        assert other.status.tolist() == together.status.tolist()
        np.testing.assert_allclose(other.law.quantile(0.5) / by, together.law.quantile(0.5), rtol=1e-6)


@pytest.mark.parametrize("name", list(LAWS)[1:])
@pytest.mark.parametrize(
    "lives",
    [
        Lives.of([5, 5, 5, 3], [1, 1, 1, 0]),
        Lives.of([1, 2, 3], time_upper=[6, 7, 8]),
        Lives.of([0, 10], time_upper=[10, 20], count=5),
        Lives.of([0, 10], [1, 0], time_upper=[10, 10], count=5),
        Lives.of([5, 5, 8], entry=[0, 0, 8], time_upper=[5, 5, 9]),
        Lives.of([0, 0, 0]),
    ],
)
def test_failures_that_could_share_one_age_have_no_finite_estimate(name, lives):
    assert fit(LAWS[name], lives).status.tolist() == ["no_finite_estimate"]


@pytest.mark.parametrize("law", [Weibull, Normal, Lognormal, Gamma])
def test_a_spread_that_grows_without_end_has_no_finite_estimate(law):
    falling_too_fast = Lives.of([10.1, 10.2, 10.3, 10.5, 1000], [1, 1, 1, 1, 0], entry=10)
    fewer_failed_later = Lives.of(
        [0, 10, 0, 20], [1, 0, 1, 0], time_upper=[10, 10, 20, 20], count=[6, 4, 3, 7]
    )
    for lives in (falling_too_fast, fewer_failed_later):
        assert fit(law, lives).status.tolist() == ["no_finite_estimate"]


def test_a_mean_that_grows_without_end_has_no_finite_estimate():
    assert (
        fit(DN, Lives.of([1, 2, 3, 50], [1, 1, 1, 0], count=[1, 1, 1, 100])).status[0] == "no_finite_estimate"
    )


def test_dm_finds_its_highest_peak_when_all_enter_late():
    random = np.random.default_rng(0)
    time, share = random.weibull(0.8, 2400), random.uniform(size=2400)
    lives = Lives.of(time, random.uniform(size=2400) < 0.7, entry=time * share, series=np.arange(2400) // 8)
    found = fit(DM, lives)
    grid = DM(*(axis.reshape(-1, 1) for axis in np.meshgrid(np.logspace(-1, 2, 20), np.logspace(-5, 3, 40))))
    terms = np.where(lives.failed, grid.log_density(time), grid.log_survival(time))
    best = (terms - grid.log_survival(lives.entry)).reshape(800, 300, 8).sum(axis=2).max(axis=0)
    assert found.ok.sum() > 200
    assert (best < found.log_likelihood + 1e-3)[found.ok].all()


def test_an_invalid_value_names_its_row():
    with pytest.raises(InvalidValueError, match="row 2: time is -1"):
        fit(Weibull, Lives.of([1, 2, -1]))


def test_weibull_limits_lie_where_the_profile_falls_by_the_chi_square_point():
    lives = simulated("weibull", 10, 6, untidy=True)
    sample = Sample.of(lives)
    found = fit(Weibull, sample)
    bounds = weibull_bounds(sample, found)
    for series, peak in enumerate(found.log_likelihood):
        own = rows_of(lives, lives.series == series)
        falls = [shape_deviance(own, limit[series], peak) for limit in (bounds.shape_lo, bounds.shape_hi)]
        falls += [b10_deviance(own, limit[series], peak) for limit in (bounds.b10_lo, bounds.b10_hi)]
        assert falls == pytest.approx([3.841459] * 4, abs=1e-4)


def test_draws_have_the_fitted_covariance():
    found = fit(Weibull, simulated("weibull", 30))
    draws = found.law.drawn(found.covariance, np.random.default_rng(0).normal(size=(50_000, 2)))
    assert np.cov(draws.unbounded().T) == pytest.approx(found.covariance[0], rel=0.05, abs=2e-4)


@each_law
def test_the_test_of_fit_holds_its_level(name):
    sample = Sample.of(simulated(name, 70, 1000))
    p_value = fit_p_value(sample, RiskSteps.of(sample), fit(LAWS[name], sample))
    assert 0.025 < np.mean(p_value < 0.05) < 0.075


def test_a_wrong_law_is_rejected_and_the_right_one_selected():
    sample = Sample.of(simulated("weibull", 3000, 10))
    steps = RiskSteps.of(sample)
    for wrong in (Exponential, Lognormal):
        assert (fit_p_value(sample, steps, fit(wrong, sample)) < 0.001).all()
    assert {list(LAWS)[i] for i in select([fit(law, sample) for law in LAWS.values()])} == {"weibull"}
