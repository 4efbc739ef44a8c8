"""Textbook statistics find each planted story in the plants' clean records."""

import numpy as np
import polars as pl
import pytest
from scipy import optimize, stats

from data_samples.plants import mill, relay
from data_samples.simulator import simulate


@pytest.fixture(scope="module", params=[mill, relay], ids=["en", "uk"])
def plant(request):
    return simulate(request.param.PLANT, request.param.SEED)


def told(plant, name):
    """The story, and the true windows and the failures of the assets that it is about."""
    (story,) = (story for story in plant.truth.plant.stories if story.name == name)
    failures = plant.events.filter(asset_type=story.asset_type, kind="failure")
    return story, plant.truth.assets.filter(asset_type=story.asset_type), failures


def laplace(assets, failures):
    """The trend's normal score, each asset within its own window."""
    both = failures.join(assets, on="asset_id")
    offsets = both["meter"] - (both["age_from"] + both["age_to"]) / 2
    return offsets.sum() / np.sqrt((both["running_h"] ** 2).sum() / 12)


def excess_p(assets):
    """For each asset, the chance of so many failures if its type were uniform."""
    share = assets["running_h"] / assets["running_h"].sum()
    return stats.binom.sf(assets["failures"] - 1, assets["failures"].sum(), share)


def weibull(plant, story):
    """The shape's 95% likelihood bounds, and the fitted law, from the lives whose start was seen."""
    renewals = plant.events.filter(asset_type=story.asset_type, component=story.component)
    lives = renewals.join(plant.truth.assets, on="asset_id", maintain_order="left").select(
        time=pl.col("meter").shift(-1).over("asset_id").fill_null(pl.col("age_to")) - pl.col("meter"),
        failed=(pl.col("kind").shift(-1).over("asset_id") == "failure").fill_null(False),
    )
    time, failed = lives["time"].to_numpy(), lives["failed"].to_numpy()
    shapes = np.linspace(0.3, 6, 1000)
    scales = ((time ** shapes[:, None]).sum(axis=1) / failed.sum()) ** (1 / shapes)
    profile = stats.weibull_min.logpdf(time[failed, None], shapes, scale=scales).sum(axis=0)
    profile += stats.weibull_min.logsf(time[~failed, None], shapes, scale=scales).sum(axis=0)
    inside = np.flatnonzero(profile > profile.max() - 1.92)
    return [
        stats.weibull_min(shapes[at], scale=scales[at]) for at in (inside[0], profile.argmax(), inside[-1])
    ]


def saving(law, part):
    """The share of the cost of running to failure that the best replacement age saves."""
    ages = np.linspace(0, 3 * law.mean(), 600)[1:]
    costs = part["planned_cost"] * law.sf(ages) + part["failure_cost"] * law.cdf(ages)
    return 1 - (costs / (np.cumsum(law.sf(ages)) * ages[0])).min() / (part["failure_cost"] / law.mean())


def part_of(plant, story):
    return plant.parts.filter(asset_type=story.asset_type, component=story.component).row(0, named=True)


def test_new_assets_fail_more(plant):
    _, assets, failures = told(plant, "run_in")
    new = assets.filter(age_from=0)
    ages = failures.join(new, on="asset_id")["meter"]
    early = stats.binomtest(
        (ages < 2000).sum(), len(ages), 2000 * new.height / new["running_h"].sum(), "greater"
    )
    assert early.pvalue < 1e-8


def test_a_part_wears_out_and_replacing_it_would_pay(plant):
    story, _, _ = told(plant, "worn_part")
    mildest, _, _ = weibull(plant, story)
    assert mildest.args[0] > 2
    assert saving(mildest, part_of(plant, story)) > 0.25


def test_a_type_ages(plant):
    _, assets, failures = told(plant, "ageing")
    assert laplace(assets, failures) > stats.norm.isf(1e-4)


def test_the_bad_actor_stands_out(plant):
    story, assets, _ = told(plant, "bad_actor")
    flagged = assets.filter(excess_p(assets) < 1e-3)
    assert flagged["asset_id"].to_list() == [story.asset_id]
    assert excess_p(assets).min() < 1e-6


def test_a_scheduled_replacement_cannot_pay_even_at_the_shapes_upper_bound(plant):
    story, _, _ = told(plant, "wasteful_maintenance")
    _, _, steepest = weibull(plant, story)
    assert plant.events.filter(component=story.component, kind="replacement").height > 50
    assert steepest.args[0] < 1.1
    assert saving(steepest, part_of(plant, story)) < 0.005


def test_one_parameter_is_near_its_limit(plant):
    story, _, _ = told(plant, "drift")
    in_service = plant.assets.filter(pl.col("retired_on").is_null())
    days_left = pl.col("left_h") / pl.col("hours_per_day")
    soon = plant.truth.drifts.join(in_service, on="asset_id").filter(days_left < 120)
    assert soon["asset_id"].to_list() == [story.asset_id]

    readings = plant.measurements.filter(asset_id=story.asset_id).tail(18)
    days = (readings["measured_at"] - readings["measured_at"].max()).dt.total_days()
    line = np.polynomial.Polynomial.fit(days, readings["value"], 1)
    limit = readings.select(pl.coalesce("lower_limit", "upper_limit").first()).item()
    assert 20 < optimize.brentq(lambda day: line(day) - limit, -1000, 5000) < 90


def test_one_spare_is_short(plant):
    story, _, _ = told(plant, "short_spare")
    for part in plant.parts.iter_rows(named=True):
        used = plant.events.filter(asset_type=part["asset_type"], component=part["component"]).height
        enough = stats.poisson.cdf(part["on_hand"], used / (5 * 365) * part["lead_time_days"])
        assert enough < 0.3 if part["component"] == story.component else enough > 0.99


def test_the_healthy_type_shows_nothing(plant):
    _, assets, failures = told(plant, "healthy")
    assert abs(laplace(assets, failures)) < 1.5
    assert excess_p(assets).min() > 0.05
