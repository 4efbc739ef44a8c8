"""The simulator against closed forms."""

from dataclasses import replace
from datetime import UTC, date, datetime

import numpy as np
import polars as pl
import pytest
from polars.testing import assert_frame_equal
from scipy import integrate, stats

from data_samples import plant_settings
from data_samples.plants import mill, relay
from data_samples.simulator import (
    Asset,
    AssetType,
    Component,
    Constant,
    Drift,
    Flow,
    Incident,
    Piecewise,
    Plant,
    PowerLaw,
    Routine,
    Work,
    fleet,
    simulate,
)

START, END = date(2021, 1, 1), date(2025, 1, 1)
SPAN_H = (END - START).days * 24
NEW = fleet("A", 300, START)
INSTANT = Work(hours=0, sigma=0)


def run(assets=NEW, **laws):
    return simulate(Plant((AssetType("pump", assets, **laws),), START, END), seed=7)


def assert_poisson(count, mean):
    assert abs(count - mean) < 3.5 * mean**0.5


def hours(span):
    return span.dt.total_minutes() / 60


def test_the_clock_stops_while_an_asset_is_down():
    half_time = fleet("A", 300, START, hours_per_day=(12,))
    truth = run(half_time, flows=(Flow(Constant(500), repair=Work(200, waiting_h=50)),)).truth.assets
    assert_poisson(truth["failures"].sum(), truth["running_h"].sum() / 500)
    # 500 running hours take 1,000 hours of uptime, and each failure costs 250.
    assert truth["repair_downtime_h"].mean() / SPAN_H == pytest.approx(250 / 1250, rel=0.04)


def test_a_power_law_carries_on_from_the_age_at_which_the_log_starts():
    result = run(fleet("A", 300, date(2017, 1, 1)), flows=(Flow(PowerLaw(2.5, 20_000), repair=INSTANT),))
    first, last = (SPAN_H / 20_000) ** 2.5, (2 * SPAN_H / 20_000) ** 2.5
    assert_poisson(result.events.height, 300 * (last - first))
    counts = (result.events["meter"].to_numpy() / 20_000) ** 2.5
    assert stats.kstest(counts, stats.uniform(first, last - first).cdf).pvalue > 0.001


def test_each_period_of_life_has_its_own_rate():
    ages = run(flows=(Flow(Piecewise((500, 3000, 1000), (2000, 25_000)), repair=INSTANT),)).events["meter"]
    counts, _ = np.histogram(ages, [0, 2000, 25_000, SPAN_H])
    for count, mean in zip(counts, (2000 / 500, 23_000 / 3000, (SPAN_H - 25_000) / 1000), strict=True):
        assert_poisson(count, 300 * mean)


@pytest.mark.parametrize("factor", [0.4, 2.5])
def test_a_calendar_step_multiplies_the_rate(factor):
    events = run(flows=(Flow(Constant(2000), repair=INSTANT, step=(date(2023, 1, 1), factor)),)).events
    before = (events["started_at"].dt.year() < 2023).sum()
    assert_poisson(before, 300 * 730 * 24 / 2000)
    assert_poisson(events.height - before, factor * 300 * 731 * 24 / 2000)


@pytest.mark.parametrize("season", [0.6, -0.6])
def test_a_season_moves_failures_without_adding_any(season):
    events = run(flows=(Flow(Constant(1000), repair=INSTANT, season=season),)).events
    assert_poisson(events.height, 300 * SPAN_H / 1000)
    angle = 2 * np.pi * (events["started_at"].dt.ordinal_day().to_numpy() - 197) / 365.25
    assert np.cos(angle).mean() == pytest.approx(season / 2, abs=0.025)


def test_failures_on_starting_follow_the_meters_count_of_starts():
    assets = fleet("A", 300, START, hours_per_day=(8,), starts_per_day=(1, 4))
    result = run(assets, flows=(Flow(Constant(200), clock="starts"),))
    starts = result.meters.group_by("asset_id").agg(pl.col("starts").max())
    assert starts["starts"].mean() == pytest.approx(2.5 * SPAN_H / 24, rel=0.01)
    assert_poisson(result.events.height, starts["starts"].sum() / 200)


def test_a_routine_can_restart_a_flow():
    flow = Flow(PowerLaw(3, 700), repair=INSTANT, restarted_by="ТО")
    events = run(
        fleet("A", 100, date(2020, 1, 1)), flows=(flow,), routines=(Routine("ТО", 30, work=INSTANT),)
    ).events
    assert_poisson((events["kind"] == "failure").sum(), 100 * SPAN_H / 720 * (720 / 700) ** 3)


def test_levels_sites_and_makers_multiply():
    assets = [replace(a, level=2) for a in fleet("A", 200, START, sites=("wet", "dry"), makers=("cheap",))]
    pumps = AssetType("pump", tuple(assets), flows=(Flow(Constant(9000), repair=INSTANT),))
    plant = Plant((pumps,), START, END, site_effects={"wet": 3}, maker_effects={"cheap": 1.5})
    result = simulate(plant, seed=1)
    sites = result.events.join(result.assets, on="asset_id")["site"]
    assert_poisson((sites == "wet").sum(), 100 * 9 * SPAN_H / 9000)
    assert_poisson((sites == "dry").sum(), 100 * 3 * SPAN_H / 9000)


def test_unequal_levels_give_negative_binomial_counts():
    truth = run(fleet("A", 3000, START), flows=(Flow(Constant(SPAN_H / 10)),), level_spread=0.5).truth.assets
    assert truth["failures"].mean() == pytest.approx(10, rel=0.04)
    assert truth["failures"].var() == pytest.approx(10 + 0.25 * 10**2, rel=0.1)


def test_a_components_lives_are_weibull_with_its_hazard_times_the_level():
    assets = tuple(replace(asset, level=4, hours_per_day=10) for asset in NEW)
    events = run(assets, components=(Component("seal", 2, 1000),), flows=(Flow(Constant(900)),)).events
    seals = events.filter(component="seal").group_by("asset_id").head(10)
    lives = seals.select(pl.col("meter").diff().over("asset_id")).drop_nulls()["meter"]
    assert stats.kstest(lives, stats.weibull_min(2, scale=500).cdf).pvalue > 0.001


def test_age_replacement_costs_what_renewal_theory_says():
    seal = Component("seal", 2.5, 1000, Work(cost=500), Work(cost=100), replace_at=493.05)
    result = run(fleet("A", 200, date(2020, 1, 1)), components=(seal,))
    survival = stats.weibull_min(2.5, scale=1000).sf
    rate = (500 - 400 * survival(493.05)) / integrate.quad(survival, 0, 493.05)[0]
    assert result.events["cost"].sum() / result.truth.assets["running_h"].sum() == pytest.approx(
        rate, rel=0.025
    )


def test_routines_keep_their_period_and_find_defects():
    events = run(routines=(Routine("round", 30, "inspection", defect_chance=0.2),)).events
    visits = events.filter(kind="inspection")
    gaps = visits.select(hours(pl.col("started_at").diff().over("asset_id"))).drop_nulls().to_series()
    assert gaps.unique().to_list() == [720]
    assert_poisson(events.filter(kind="defect").height, 0.2 * visits.height)


def test_repairs_are_lognormal_with_the_stated_means():
    events = run(flows=(Flow(Constant(2000), repair=Work(40, 900, waiting_h=6, crew=2, sigma=0.5)),)).events
    done = events.drop_nulls("restored_at")
    law = stats.lognorm(0.5, scale=40 * np.exp(-(0.5**2) / 2))
    assert stats.kstest(done["downtime_h"] - done["waiting_h"], law.cdf).pvalue > 0.001
    assert done.select("waiting_h", "labour_h", "cost").mean().row(0) == pytest.approx((6, 80, 900), rel=0.03)


def test_a_parameter_drifts_to_its_limit_and_restarts():
    wear = Drift("gap", "liner", start=10, limit=4, mean_life=10_000, sigma=0, repair=INSTANT)
    result = run((Asset("A", START, hours_per_day=12),), drifts=(wear,))
    assert result.events["meter"].to_list() == pytest.approx([10_000], abs=0.01)
    expected = 10 - 6 * (result.meters["meter"].to_numpy() % 10_000) / 10_000
    assert result.measurements["value"].to_numpy() == pytest.approx(expected, abs=1e-4)
    assert result.measurements.select("lower_limit", "upper_limit").unique().rows() == [(4, None)]
    assert result.truth.drifts["left_h"].item() == pytest.approx(20_000 - SPAN_H / 2, abs=0.1)


def test_a_repair_that_outlasts_the_log_is_open():
    incident = Incident("A", datetime(2024, 12, 31, 10), repair=Work(100, sigma=0))
    result = run((Asset("A", START),), incidents=(incident,))
    expected = (datetime(2024, 12, 31, 10, tzinfo=UTC), None, None, None)
    assert result.events.select("started_at", "restored_at", "downtime_h", "cost").rows() == [expected]
    assert result.truth.assets.select("running_h", "repair_downtime_h").row(0) == pytest.approx(
        (SPAN_H - 14, 14)
    )


def test_assets_with_nothing_to_record_still_run():
    gone, unborn = Asset("gone", date(2010, 1, 1), date(2015, 1, 1)), Asset("unborn", date(2030, 1, 1))
    result = run((Asset("A", START), gone, unborn))
    assert result.events.is_empty()
    assert result.truth.assets.select("asset_id", "running_h").rows() == [("A", pytest.approx(SPAN_H))]


@pytest.mark.parametrize("plant", [mill.PLANT, relay.PLANT])
def test_the_records_agree_with_each_other(plant):
    result = simulate(plant, seed=99)
    truth = result.truth.assets
    events = result.events.join(truth, on="asset_id", maintain_order="left")
    start, end = pl.col("started_at"), pl.min_horizontal("restored_at", "watched_to")
    assert events.filter(start < end.shift().over("asset_id")).is_empty()
    assert events.filter(~start.is_between("watched_from", "watched_to")).is_empty()

    down = events.group_by("asset_id").agg(down_h=hours(end - start).sum())
    metered = result.meters.group_by("asset_id").agg(metered=pl.col("meter").max() - pl.col("meter").min())
    table = truth.join(down, on="asset_id").join(metered, on="asset_id").join(result.assets, on="asset_id")
    running = (
        (hours(table["watched_to"] - table["watched_from"]) - table["down_h"]) * table["hours_per_day"] / 24
    )
    assert table.height == result.assets.height
    assert np.allclose(table["running_h"], running)
    assert np.allclose(table["metered"], running)
    assert np.allclose(table["repair_downtime_h"] + table["planned_downtime_h"], table["down_h"])


def test_the_seed_decides_the_records():
    assert_frame_equal(simulate(mill.PLANT, 3).events, simulate(mill.PLANT, 3).events)
    assert not simulate(mill.PLANT, 3).events.equals(simulate(mill.PLANT, 4).events)


def test_an_impossible_plant_is_refused():
    with pytest.raises(ValueError, match="Two assets have the id A01"):
        run(NEW + NEW)
    with pytest.raises(ValueError, match="hours_per_day"):
        run((Asset("A", START, hours_per_day=25),))


def test_the_readmes_example_runs():
    readme = (plant_settings("en").parents[1] / "README.md").read_text(encoding="utf-8")
    names = {}
    exec(readme.split("```python")[1].split("```")[0], names)
    assert names["result"].truth.assets.height == 20
