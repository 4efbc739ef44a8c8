"""What every estimator of lives and of histories must do, whatever it estimates."""

import importlib
import inspect
import pkgutil
from collections.abc import Mapping
from dataclasses import asdict, fields, is_dataclass, replace
from functools import cache

import numpy as np
import pytest

import estimators
from estimators.covariates.cox import cox_log_ratio
from estimators.covariates.effects import Covariate, covariate_effects
from estimators.flow.by_age import flow_by_age
from estimators.flow.histories import Histories
from estimators.flow.mcf import mean_cumulative_function
from estimators.flow.missions import failure_free_share
from estimators.life.competing import fit_modes
from estimators.life.first_lives import fit_with_first_lives
from estimators.life.fit import fit
from estimators.life.goodness import RiskSteps, fit_p_value
from estimators.life.hazard_steps import hazard_steps
from estimators.life.kaplan_meier import kaplan_meier, observed_lives
from estimators.life.laws import LAWS, Weibull
from estimators.life.lives import Lives
from estimators.life.mixtures import richer_law
from estimators.life.renewal_trend import renewal_trend_score
from estimators.life.sample import Sample
from estimators.life.selection import mean_life_at_least
from estimators.life.turnbull import turnbull, turnbull_curves
from estimators.life.weibull_bounds import weibull_bounds
from estimators.periods.lifetimes import hazard_periods
from estimators.periods.repaired import flow_periods
from estimators.process.analysis import analyse_processes
from estimators.process.trend import trend_tests
from estimators.process.windows import Windows
from estimators.status import InvalidValueError, Status

pytestmark = pytest.mark.filterwarnings("error")


def label(lives):
    """A fact about each life that travels with its row, in any order and unit."""
    return (lives.entry > 0).astype(np.int64)


def with_weibull(function):
    def estimate(lives):
        sample = Sample.of(lives)
        return function(sample, fit(Weibull, sample))

    return estimate


def law_fit(law):
    def estimate(lives):
        one = fit(law, lives)
        return {"status": one.status, "mean_life": one.law.mean_life(), "b10": one.law.quantile(0.1)}

    return estimate


def first_lives(lives):
    """Late entries stand for first lives, on assets of that age."""
    lives.check()
    since = replace(lives, time=lives.time - lives.entry, time_upper=lives.time_upper - lives.entry)
    found = fit_with_first_lives(replace(since, entry=0 * lives.entry), lives.entry == 0, lives.entry)
    fitted = {"status": found.weibull.status, "mean_life": found.weibull.law.mean_life()}
    return {"fit": fitted, "bounds": found.bounds, "wear_score": found.wear_score, "agrees": found.agrees}


def first_series(data):
    if isinstance(data, Lives):
        return replace(data.only(data.series == 0), size=1)
    kept = data.series == 0
    own = kept[data.member]
    member = (np.cumsum(kept) - 1)[data.member[own]]
    return Histories(1, data.series[kept], data.entry[kept], data.exit[kept], member, data.age[own])


def richer(lives):
    lives.check()
    lives = first_series(lives)
    found = richer_law(lives, fit(Weibull, lives).log_likelihood[0])
    return {name: np.array([value]) for name, value in asdict(found[0]).items()} if found else {}


def effects(histories):
    histories = first_series(histories)
    counts = np.bincount(histories.member, minlength=len(histories.series))[None]
    late = Covariate((histories.entry > 0) * 1.0, grouped=True)
    found = covariate_effects(counts, histories.entry, histories.exit, [late])
    return {name: np.ravel([getattr(one, name) for one in found]) for name in ("log_ratio", "p_value")}


def cox(histories):
    histories = first_series(histories)
    return np.array([cox_log_ratio(histories, (histories.entry > 0) * 1.0)])


def processes(histories):
    found = analyse_processes(histories)
    fits = {
        name: {"status": one.status, "shape_lo": one.shape_lo, **one.parameters}
        for name, one in found.fits.items()
    }
    return {"tests": found.tests, "fits": fits, "selected": found.selected}


def missions(histories):
    return failure_free_share(histories, histories.exit[histories.series == 0].max(initial=0) / 50)


OF_LIVES = {
    "kaplan_meier": kaplan_meier,
    "observed_lives": observed_lives,
    "turnbull": turnbull,
    "turnbull_curves": turnbull_curves,
    "renewal_trend_score": lambda lives: renewal_trend_score(lives, label(lives) * 1.0),
    "fit_modes": lambda lives: replace(fit_modes(lives, label(lives)), log_likelihood=None),
    "richer_law": richer,
    "fit_with_first_lives": first_lives,
    "weibull_bounds": with_weibull(weibull_bounds),
    "fit_p_value": with_weibull(lambda sample, one: fit_p_value(sample, RiskSteps.of(sample), one)),
    "mean_life_at_least": lambda lives: mean_life_at_least(Sample.of(lives)),
    "hazard_periods": hazard_periods,
    "hazard_steps": hazard_steps,
} | {f"fit:{name}": law_fit(law) for name, law in LAWS.items()}
OF_HISTORIES = {
    "flow_by_age": flow_by_age,
    "mean_cumulative_function": mean_cumulative_function,
    "failure_free_share": missions,
    "analyse_processes": processes,
    "trend_tests": lambda histories: trend_tests(Windows(histories)),
    "flow_periods": flow_periods,
    "covariate_effects": effects,
    "cox_log_ratio": cox,
}
ESTIMATORS = OF_LIVES | OF_HISTORIES
# Steps of a listed estimator, and checked through it.
STEPS = {
    "observed_lives": {"read_from_curves"},
    "analyse_processes": {"kijima", "renewal", "power_law", "log_linear", "stretches"},
    "trend_tests": {"laplace", "mil_hdbk_189", "lewis_robinson"},
    "flow_periods": {"renewal_start_up"},
}
# These import a slow library.
SLOW = {"richer_law", "cox_log_ratio"}


def each(names):
    marked = [pytest.param(name, marks=[pytest.mark.slow] * (name in SLOW)) for name in names]
    return pytest.mark.parametrize("name", marked)


def test_every_estimator_is_listed():
    listed = {name.partition(":")[0] for name in ESTIMATORS}.union(*STEPS.values())
    found = set()
    for module in pkgutil.walk_packages(estimators.__path__, "estimators."):
        for name, function in inspect.getmembers(importlib.import_module(module.name), inspect.isfunction):
            taken = " ".join(str(one.annotation) for one in inspect.signature(function).parameters.values())
            inputs = ("lives.Lives", "histories.Histories", "sample.Sample", "windows.Windows")
            if not name.startswith("_") and any(one in taken for one in inputs):
                found.add(name)
    assert "kaplan_meier" in found
    assert found - listed == set()


def some_lives():
    """Series 0 mixes two laws; the others differ from it in size and by orders of magnitude."""
    rng = np.random.default_rng(1)
    series = np.repeat([0, 1, 2], [150, 40, 300])
    size, unit = len(series), np.array([1, 1e5, 1e-3])[series]
    life = np.where(rng.random(size) < 0.3, 60 * rng.weibull(2, size), 900 * rng.weibull(4, size))
    time = np.ceil(np.minimum(life, 1100))
    entry = np.where(rng.random(size) < 0.3, np.floor(time * rng.random(size)), 0)
    count = rng.integers(1, 4, size)
    return Lives.of(time * unit, life < 1100, entry=entry * unit, count=count, series=series)


def some_histories():
    rng = np.random.default_rng(2)
    series = np.repeat([0, 1, 2], [20, 3, 30])
    size, unit = len(series), np.array([1, 1e5, 1e-3])[series]
    entry, exit_ = rng.uniform(0, 300, size) * (rng.random(size) < 0.5), rng.uniform(700, 1000, size)
    member = np.repeat(np.arange(size), rng.poisson(rng.gamma(5, 3, size)))
    age = rng.uniform(entry[member] ** 2, exit_[member] ** 2) ** 0.5
    return Histories(3, series, entry * unit, exit_ * unit, member, age * unit[member])


def data_for(name):
    return some_lives() if name in OF_LIVES else some_histories()


def columns(result, first_only=False, path=""):
    """Every array in a result, by its path; with `first_only`, the rows of series 0."""
    if is_dataclass(result):
        result = {field.name: getattr(result, field.name) for field in fields(result)}
    if isinstance(result, tuple):
        result = dict(enumerate(result))
    if not isinstance(result, Mapping):
        return {} if result is None else {path: np.asarray(result)[: 1 if first_only else None]}
    if first_only and "series" in result:
        rows = result["series"] == 0
        return {f"{path}/{key}": value[rows] for key, value in result.items() if value is not None}
    parts = (columns(value, first_only, f"{path}/{key}") for key, value in result.items())
    return {key: value for part in parts for key, value in part.items()}


@cache
def usual(name):
    return ESTIMATORS[name](data_for(name))


def alike(one, other):
    if one.shape != other.shape or one.dtype.kind != "f":
        return np.array_equal(one, other)
    floor = 1e-12 * np.abs(other[np.isfinite(other)]).max(initial=0)
    return np.allclose(one, other, rtol=1e-4, atol=floor, equal_nan=True)


def assert_same(found, expected, factors=(1,)):
    assert found.keys() == expected.keys()
    assert any(len(values) for values in expected.values())
    for path, values in expected.items():
        options = [values * factor for factor in factors] if values.dtype.kind == "f" else [values]
        assert any(alike(found[path], option) for option in options), (path, found[path], values)


@each(ESTIMATORS)
def test_row_order_does_not_matter(name):
    data, rng = data_for(name), np.random.default_rng(3)
    if name in OF_LIVES:
        shuffled = data.only(rng.permutation(len(data.time)))
    else:
        members, rows = rng.permutation(len(data.series)), rng.permutation(len(data.age))
        windows = data.series[members], data.entry[members], data.exit[members]
        shuffled = Histories(data.size, *windows, np.argsort(members)[data.member[rows]], data.age[rows])
    assert_same(columns(ESTIMATORS[name](shuffled)), columns(usual(name)))


@each(ESTIMATORS)
@pytest.mark.parametrize("factor", [1e-6, 1e6])
def test_a_change_of_unit_only_scales_ages_and_rates(name, factor):
    data = data_for(name)
    ages = ("time", "entry", "time_upper") if name in OF_LIVES else ("entry", "exit", "age")
    scaled = replace(data, **{age: getattr(data, age) * factor for age in ages})
    found, expected = columns(ESTIMATORS[name](scaled)), columns(usual(name))
    # The logarithm of a rate shifts instead.
    for path in [path for path in found if path.endswith("/intercept")]:
        found[path] = found[path] + np.log(factor)
    assert_same(found, expected, (1, factor, 1 / factor))


@each(OF_LIVES)
def test_counts_equal_repetition(name):
    lives = some_lives()
    repeated = lives.only(np.repeat(np.arange(len(lives.time)), lives.count.astype(int)))
    found = ESTIMATORS[name](replace(repeated, count=np.ones(len(repeated.time))))
    assert_same(columns(found), columns(usual(name)))


@each(ESTIMATORS)
def test_a_series_does_not_depend_on_its_neighbours(name):
    alone = ESTIMATORS[name](first_series(data_for(name)))
    assert_same(columns(alone, first_only=True), columns(usual(name), first_only=True))


def history(windows, failures):
    entry, exit_ = np.array(windows, dtype=float).reshape(-1, 2).T
    member = np.zeros(len(failures), np.int64)
    return Histories(2, np.zeros(len(entry), np.int64), entry, exit_, member, np.array(failures, dtype=float))


DEGENERATE_LIVES = [
    Lives.of([], size=2),
    Lives.of([5, 9], False, size=2),
    Lives.of([5], size=2),
    Lives.of([7] * 60, size=2),
    Lives.of([0] * 60, size=2),
    Lives.of([3, 4], entry=[3, 4], size=2),
    Lives.of([0] * 60, time_upper=9, size=2),
    Lives.of([13760, 13467, 12011], [1, 0, 0], size=2),
    Lives.of([1, 2, 8, 9], entry=[0, 0, 5, 5], size=2),
]
DEGENERATE_HISTORIES = [
    history([], []),
    history([(0, 9), (0, 5)], []),
    history([(0, 9)], [9]),
    history([(0, 0)], [0]),
    history([(4, 4), (0, 9)], [4, 4]),
    history([(0, 9), (2, 9)], [5] * 60),
    history([(0, 9)], [0] * 60),
    history([(0, 60)], range(1, 61)),
]
KEPT_WITHOUT_A_FIT = {"series", "mode", "status", "failures", "share"}


@each(ESTIMATORS)
def test_degenerate_data_gives_a_status_and_no_warning(name, capsys):
    for data in DEGENERATE_LIVES if name in OF_LIVES else DEGENERATE_HISTORIES:
        found = columns(ESTIMATORS[name](data))
        for path, values in found.items():
            assert values.dtype.kind != "f" or not np.isinf(values).any(), (path, data)
            parent, _, column = path.rpartition("/")
            status = found.get(f"{parent}/status")
            if status is not None and column not in KEPT_WITHOUT_A_FIT:
                assert set(status) <= set(Status)
                assert np.isnan(values[status != Status.OK]).all(), (path, data)
    assert capsys.readouterr() == ("", "")


@each(ESTIMATORS)
@pytest.mark.parametrize("value", [-1, np.nan, np.inf])
def test_an_invalid_value_gets_an_error_that_names_its_row(name, value):
    for column in ("time", "entry", "count") if name in OF_LIVES else ("entry", "exit", "age"):
        data = data_for(name)
        values = getattr(data, column).copy()
        values[4] = value
        with pytest.raises(InvalidValueError, match=f"row 4: {column} is"):
            ESTIMATORS[name](replace(data, **{column: values}))
