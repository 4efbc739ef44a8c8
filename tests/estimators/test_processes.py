"""Process fits and trend tests, against plain likelihoods, closed forms and known truths."""

from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
from scipy import optimize, stats

from benchmarks.process_fleets import simulate_histories
from estimators.flow.histories import Histories
from estimators.process.analysis import analyse_processes
from estimators.status import InvalidValueError

pytestmark = pytest.mark.filterwarnings("error")


def fleet(*assets):
    """One series of (entry, exit, failure ages)."""
    entry, exit_ = (np.array([asset[i] for asset in assets], float) for i in (0, 1))
    member = np.repeat(np.arange(len(assets)), [len(asset[2]) for asset in assets])
    ages = np.array([age for asset in assets for age in asset[2]], float)
    return Histories(1, np.zeros(len(assets), int), entry, exit_, member, ages)


def plain_likelihood(histories, model, p):
    """Written from the definitions, one asset at a time."""
    total, variance = 0, p.get("asset_variance")
    for member, (entry, exit_) in enumerate(zip(histories.entry, histories.exit, strict=True)):
        ages = histories.age[histories.member == member]
        since, until = np.r_[entry, ages], np.r_[ages, exit_]
        if model == "constant":
            rates, areas = np.full(len(until), p["rate"]), p["rate"] * (until - since)
        elif model == "log_linear":
            rates = np.exp(p["intercept"] + p["slope"] * until)
            areas = (rates - np.exp(p["intercept"] + p["slope"] * since)) / p["slope"]
        else:
            left = since * p.get("q", model == "power_law") / p["scale"]
            reached = left + (until - since) / p["scale"]
            rates = p["shape"] / p["scale"] * reached ** (p["shape"] - 1)
            areas = reached ** p["shape"] - left ** p["shape"]
            if "opening_rate" in p:
                rates[0], areas[0] = p["opening_rate"], p["opening_rate"] * (until[0] - entry)
        mean, n = areas.sum(), len(ages)
        total += np.log(rates[:-1]).sum() - mean
        if variance:
            mixed = stats.nbinom.logpmf(n, 1 / variance, 1 / (1 + variance * mean))
            total += mixed - stats.poisson.logpmf(n, mean)
    return total


@pytest.mark.parametrize("model", ["constant", "power_law", "log_linear", "renewal", "kijima"])
@pytest.mark.parametrize("options", [{}, {"latest_entry": 3, "variance": 1}])
def test_each_fit_is_the_top_of_its_plain_likelihood(model, options):
    histories = simulate_histories(3, 1, 6, 5, shape=2, q=0.2, **options)
    fit = analyse_processes(histories).fits[model]
    found = {name: value[0] for name, value in fit.parameters.items() if np.isfinite(value[0])}
    assert ("asset_variance" in found) == bool(options)
    assert fit.log_likelihood[0] == pytest.approx(plain_likelihood(histories, model, found), abs=1e-7)

    def depth(factors):
        moved = dict(zip(found, np.array([*found.values()]) * factors, strict=True))
        return -plain_likelihood(histories, model, moved)

    best = optimize.minimize(depth, np.ones(len(found)), bounds=[(0.8, 1.2)] * len(found))
    assert -best.fun < fit.log_likelihood[0] + 1e-4


def test_a_failure_at_exit_truncates_and_one_at_entry_is_left_out():
    ages = np.array([5.0, 40, 43, 175, 389, 712, 747, 795])
    found = analyse_processes(fleet((0, 795, [0, *ages])))
    logs, fit = np.log(795 / ages).sum(), found.fits["power_law"]
    assert fit.parameters["shape"][0] == pytest.approx(8 / logs)
    assert fit.shape_corrected[0] == pytest.approx(6 / logs)
    assert found.tests["laplace"].statistic[0] == pytest.approx(
        (ages[:-1].mean() / 795 - 0.5) * (12 * 7) ** 0.5
    )
    assert found.tests["mil_hdbk_189"].p_value[0] == pytest.approx(2 * stats.chi2.sf(2 * logs, 14))


def test_lewis_robinson_is_standard_over_all_orders_of_the_gaps():
    ages = np.cumsum([[1, *order] for order in permutations([1.0, 2, 4, 7, 20])], axis=1)
    member = np.repeat(np.arange(120), 6)
    histories = Histories(120, np.arange(120), np.zeros(120), np.full(120, 50.0), member, ages.ravel())
    score = analyse_processes(histories).tests["lewis_robinson"].statistic
    assert (score.mean(), score.var()) == pytest.approx((0, 1))
    assert score[0] < 0 < score[-1]


def test_heterogeneity_is_pearsons_test_when_counts_are_large():
    counts = [190, 230, 205, 175]
    found = analyse_processes(fleet(*((0, 1, (np.arange(n) + 0.5) / n) for n in counts))).tests[
        "heterogeneity"
    ]
    assert (found.statistic[0], found.p_value[0]) == pytest.approx(tuple(stats.chisquare(counts)), rel=0.01)


def test_unequal_late_assets_fake_no_trend():
    histories = simulate_histories(1, 600, 20, 4, latest_entry=10, variance=0.5, old_are_worse=True)
    found = analyse_processes(histories)
    for name in ("laplace", "mil_hdbk_189", "lewis_robinson"):
        assert 0.025 < np.mean(found.tests[name].p_value < 0.05) < 0.075
    ageing = np.isin(found.selected, ["power_law", "log_linear", "kijima"])
    assert ageing.mean() < 0.27
    assert np.mean(ageing & ~found.confounded) < 0.05
    assert found.confounded.mean() > 0.8


@pytest.mark.parametrize(("model", "q"), [("power_law", 1), ("renewal", 0), ("kijima", 0.2)])
def test_the_true_model_is_chosen_and_its_shape_covered(model, q):
    found = analyse_processes(simulate_histories(2, 400, 12, 3.5, shape=2.5, q=q))
    fit = found.fits[model]
    assert np.mean(found.selected == model) > 0.85
    assert 0.91 < np.mean((fit.shape_lo < 2.5) & (fit.shape_hi > 2.5)) < 0.98


@pytest.mark.parametrize("days_between", [2, 10])
def test_bare_dates_do_not_make_renewal_win(days_between):
    exact = simulate_histories(4, 200, 5, 100)
    dated = replace(exact, exit=exact.exit * days_between, age=np.ceil(exact.age * days_between))
    assert np.isin(analyse_processes(dated).selected, ["renewal", "kijima"]).mean() < 0.1


def test_doubled_records_leave_the_renewal_shape():
    once = simulate_histories(5, 50, 5, 30, shape=2, q=0)
    twice = replace(once, member=np.r_[once.member, once.member[::5]], age=np.r_[once.age, once.age[::5]])
    shapes = [analyse_processes(h).fits["renewal"].parameters["shape"] for h in (once, twice)]
    assert shapes[1] == pytest.approx(shapes[0], rel=0.03)


@pytest.mark.parametrize("unit", [1e-6, 1e6])
def test_unit_order_and_company_do_not_matter(unit):
    every = simulate_histories(6, 30, 6, 5, shape=1.6, q=0.3, latest_entry=3, variance=0.4)
    every = replace(
        every, age=np.clip(every.age.round(1), every.entry[every.member], every.exit[every.member])
    )
    members = np.random.default_rng(0).permutation(60)
    kept = every.member < 60
    member, age = np.argsort(members)[every.member[kept]], every.age[kept] * unit
    some = Histories(
        10, every.series[members], every.entry[members] * unit, every.exit[members] * unit, member, age
    )
    first, second = analyse_processes(every), analyse_processes(some)
    assert list(first.selected[:10]) == list(second.selected)
    for name, test in first.tests.items():
        np.testing.assert_allclose(second.tests[name].p_value, test.p_value[:10], rtol=1e-6)
    for name in ("power_law", "renewal", "kijima"):
        np.testing.assert_allclose(second.fits[name].shape_hi, first.fits[name].shape_hi[:10], rtol=1e-5)
        scales = second.fits[name].parameters["scale"] / unit
        np.testing.assert_allclose(scales, first.fits[name].parameters["scale"][:10], rtol=1e-5)


@pytest.mark.parametrize(
    ("assets", "model", "status"),
    [
        ([(0, 10, [])], "constant", "too_few_failures"),
        ([(5, 5, [5, 5])], "constant", "too_few_failures"),
        ([], "constant", "too_few_failures"),
        ([(0, 10, [3, 4])], "power_law", "too_few_failures"),
        ([(0, 10, [10] * 12)], "power_law", "no_finite_estimate"),
        ([(0, 10, [10] * 12)], "log_linear", "no_finite_estimate"),
        ([(10, 100, [10.1, 10.2, 10.3, 11])], "power_law", "no_finite_estimate"),
        ([(0, 12.5, range(1, 13))], "renewal", "no_finite_estimate"),
        ([(0, 12.5, range(1, 13))], "kijima", "no_finite_estimate"),
    ],
)
def test_degenerate_data_gets_a_status(assets, model, status):
    histories = fleet(*assets)
    fit = analyse_processes(replace(histories, member=histories.member.astype(int))).fits[model]
    assert fit.status[0] == status
    assert np.isnan([fit.log_likelihood, *fit.parameters.values()]).all()


def test_a_member_never_watched_changes_nothing():
    asset = (0, 30, [1, 4, 6, 7, 11, 15, 16, 18, 23, 24, 29])
    alone, joined = (
        analyse_processes(fleet(*assets)) for assets in ([asset], [(90, 90, []), asset, (0, 0, [])])
    )
    for name, fit in alone.fits.items():
        assert joined.fits[name].aicc == pytest.approx(fit.aicc)


def test_an_invalid_value_names_its_row():
    with pytest.raises(InvalidValueError, match="row 1: exit"):
        analyse_processes(fleet((0, 5, [1]), (3, 2, [])))


def test_ageing_seen_through_short_windows_is_selected_and_marked():
    found = analyse_processes(simulate_histories(3, 200, 30, 0.5, shape=2, latest_entry=10))
    ageing = np.isin(found.selected, ["power_law", "log_linear", "kijima"])
    assert ageing.mean() > 0.85
    assert found.confounded[ageing].mean() > 0.8
