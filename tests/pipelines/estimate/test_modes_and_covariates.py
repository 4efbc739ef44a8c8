"""Covariates, modes, mixtures and the other laws, from files to the warehouse, against known truths."""

from datetime import date, datetime, timedelta

import numpy as np
import polars as pl
import pytest
from scipy import stats
from scipy.special import gammaincc

from benchmarks.modes_and_covariates import richer_share, site_trials
from data_samples.simulator import AssetType, Component, Constant, Flow, Plant, fleet, simulate
from estimators.life.kaplan_meier import kaplan_meier
from estimators.life.laws import Weibull, law_from_json
from estimators.life.lives import Lives
from estimators.life.missions import failure_free_chance
from estimators.life.mixtures import MIXTURE, THRESHOLD, _by_library, _mixtures, _thresholds
from estimators.life.turnbull import turnbull
from estimators.quiet import quietly
from pipelines.estimate.register_columns import register_columns
from tests.support import run_plant


def plant(folder, makers):
    assets = fleet("P", 48, (date(2018, 1, 1), date(2021, 1, 1)), sites=("North", "South"), makers=makers)
    parts = {"components": (Component("seal", 2.5, 4000),), "flows": (Flow(Constant(1500), "motor"),)}
    pumps = AssetType("pump", assets, level_spread=0.2, **parts)
    records = simulate(Plant((pumps,), date(2021, 1, 1), date(2024, 1, 1), site_effects={"North": 2.5}), 1)
    return run_plant(
        folder,
        {"events.csv": records.events.write_csv(), "assets.csv": records.assets.write_csv()},
        until="estimate",
    )


@pytest.mark.slow
def test_a_site_effect_is_found_and_an_idle_maker_is_not(tmp_path):
    results = plant(tmp_path, ("A", "A", "B", "B"))
    row = results.one("FROM covariate_effects WHERE component = 'motor' AND significant")
    assert (row["covariate"], row["group_value"], row["confounded_with"]) == ("site", "North", None)
    assert 1.8 < row["rate_ratio_lo"] < 2.5 < row["rate_ratio_hi"]
    whole = results.one(
        "FROM covariate_effects WHERE cox_rate_ratio IS NOT NULL OR level = 'type' AND significant"
    )
    assert whole["cox_rate_ratio"] == pytest.approx(whole["rate_ratio"], rel=0.05)
    assert results.one("FROM findings WHERE code LIKE 'covariate%'")["message"].startswith(
        "Assets at North fail"
    )
    for row in results.rows("FROM readiness WHERE level = 'component'"):
        assert row["fitted_readiness"] == pytest.approx(row["readiness"], abs=0.03)


@pytest.mark.slow
def test_a_maker_that_goes_with_the_site_is_named(tmp_path):
    rows = plant(tmp_path, ("A", "B")).rows("FROM covariate_effects WHERE level = 'type'")
    assert {row["covariate"]: row["confounded_with"] for row in rows} == {"site": "maker", "maker": "site"}


def test_an_older_site_is_not_blamed_and_a_worse_one_is():
    assert site_trials(12, 1, True, 200)[0] <= 0.08
    found, covered = site_trials(40, 2, False, 100)
    assert found > 0.8
    assert covered > 0.9


def test_identifiers_are_no_covariates():
    cells = {
        "Serial No": [str(7000 + 13 * n) for n in range(12)],
        "Title": [f"Pump {n}" for n in range(12)],
        "Load": [f"{n},5" for n in range(12)],
        "Maker": ["Acme", "ACME", "Bolt"] * 4,
        "Line": ["1", "2", "3"] * 4,
    }
    assets = pl.DataFrame(cells).select(
        site=pl.lit(None, pl.String), covariates=pl.struct(pl.all()).struct.json_encode()
    )
    found = {column.name: column.step or column.groups for column in register_columns(assets)}
    assert found == {"Line": ["1", "2", "3"], "Load": 6, "Maker": ["ACME", "Bolt"]}


def test_each_mode_of_the_shock_absorbers_has_scipys_law(tmp_path, shared_data):
    path = shared_data / "lives" / "shock-absorbers.csv"
    rows, table = (
        run_plant(tmp_path, {path.name: path.read_bytes()}, until="estimate").rows("FROM mode_fits"),
        pl.read_csv(path),
    )
    assert {row["failure_mode"]: row["share"] for row in rows} == {"Mode1": 7 / 11, "Mode2": 4 / 11}
    for row in rows:
        data = stats.CensoredData.right_censored(table["miles"], table["mode"] != row["failure_mode"])
        shape, _, scale = stats.weibull_min.fit(data, 3, floc=0, scale=30000)
        assert (row["shape"], row["scale"]) == pytest.approx((shape, scale), rel=1e-4)


@pytest.mark.slow
def test_a_mixture_and_a_threshold_are_recovered(tmp_path):
    rng = np.random.default_rng(4)
    lives = {
        "mixed": np.append(100 * rng.weibull(2, 100), 1000 * rng.weibull(4, 300)),
        "delayed": 500 + 300 * rng.weibull(1.2, 400),
        "plain": 1000 * rng.weibull(2, 400),
    }
    text = "".join(f"{name},{time},1\n" for name, times in lives.items() for time in times)
    results = run_plant(tmp_path, {"lifetimes.csv": "asset_type,time,failed\n" + text}, until="estimate")
    delayed, mixed = results.rows("FROM mixture_fits ORDER BY asset_type")
    assert delayed["threshold"] == pytest.approx(500, rel=0.02)
    assert (mixed["share"], mixed["scale"], mixed["scale_2"]) == pytest.approx((0.25, 100, 1000), rel=0.12)
    assert {"mixed_lives", "failure_free_age"} <= set(results.frame("FROM findings")["code"])


def test_plain_weibull_lives_seldom_get_a_richer_law():
    assert richer_share(60, 0, 200) <= 0.01


def test_turnbull_is_kaplan_meier_on_exact_lives_with_late_entry():
    rng = np.random.default_rng(5)
    time = rng.integers(5, 40, 200)
    lives = Lives.of(time, rng.random(200) < 0.7, entry=rng.integers(0, time))
    steps, curve = turnbull(lives), kaplan_meier(lives)
    assert steps.age.tolist() == curve.age.tolist()
    assert steps.survival == pytest.approx(curve.survival, abs=1e-6)
    assert steps.at_risk == pytest.approx(curve.at_risk)


def test_turnbull_is_the_isotonic_regression_of_single_inspections():
    from scipy.optimize import isotonic_regression

    rng = np.random.default_rng(6)
    seen = np.sort(rng.uniform(0, 2, 300))
    failed = rng.weibull(2, 300) < seen
    steps = turnbull(Lives.of(np.where(failed, 0, seen), failed, time_upper=seen))
    survival = np.append(1, steps.survival)[np.searchsorted(steps.age, seen, side="right")]
    assert survival == pytest.approx(1 - isotonic_regression(failed * 1.0).x, abs=1e-4)


@pytest.mark.parametrize("shape", [0.5, 1, 8])
def test_the_fitted_chance_of_a_mission_has_the_weibulls_closed_form(shape):
    for mission in (1, 80, 150):
        exact = gammaincc(1 / shape, (mission / 100) ** shape)
        assert failure_free_chance(Weibull(shape, 100), mission) == pytest.approx([exact], abs=1e-7)


def test_repair_and_retirement_laws_and_default_durations(tmp_path):
    rng = np.random.default_rng(7)
    hours, days = rng.lognormal(1, 0.8, 400), rng.integers(2000, 4000, 12)
    events = "asset_id,started_at,downtime_h\n"
    for number, duration in enumerate(hours):
        at = datetime(2020, 1, 1) + timedelta(days=4 * number)
        events += f"P,{at},{duration}\nF,{at},{8 if number % 10 else duration}\n"
    assets = "asset_id,asset_type,commissioned_on,observed_from,retired_on\nP,pump,,,\nF,fan,,,\n"
    for number, span in enumerate(days):
        assets += f"V{number},van,2005-01-01,2005-01-01,{date(2005, 1, 1) + timedelta(days=int(span))}\n"
    results = run_plant(tmp_path, {"events.csv": events, "assets.csv": assets}, until="estimate")
    pump = results.one("FROM repair_fits WHERE level = 'type' AND selected")
    assert (pump["asset_type"], pump["distribution"]) == ("pump", "lognormal")
    assert pump["median_h"] == pytest.approx(np.exp(np.log(hours).mean()), rel=1e-3)
    fans = results.rows("SELECT DISTINCT default_durations, mean_h FROM repair_fits WHERE asset_type = 'fan'")
    assert fans == [{"default_durations": True, "mean_h": None}]
    van = results.one(
        "FROM retirement_fits WHERE (asset_type, life, distribution) = ('van', 'service', 'normal')"
    )
    assert law_from_json("normal", van["parameters"]).mean_life() == pytest.approx(
        days.mean() / 365.25, rel=1e-3
    )


@pytest.mark.slow
def test_our_searches_reach_the_peaks_that_reliability_does():
    rng = np.random.default_rng(8)
    mixed = Lives.of(np.append(100 * rng.weibull(2, 40), 1000 * rng.weibull(4, 120)))
    with quietly():
        (theirs,) = _by_library(mixed, MIXTURE)
        assert _mixtures(mixed)[0].scale == pytest.approx(theirs.scale, rel=1e-3)
    delayed = Lives.of(500 + 300 * rng.weibull(1.5, 160))
    with quietly():
        (theirs,) = _by_library(delayed, THRESHOLD)
        ours = max(law.log_likelihood(delayed) for law in _thresholds(delayed))
        assert ours >= theirs.log_likelihood(delayed) - 0.05
