from itertools import permutations

import numpy as np
import pytest
from pytest import approx

from estimators.diagnosis.suspects import check_order, odds_at_ages
from estimators.diagnosis.tree import best_tree
from estimators.life.laws import Exponential, Weibull
from pipelines.calc.field_data import open_field
from tests.calc_support import answer, refusal

CHECK = ("diagnose", "trust", "--prior", 0.9, "--alpha", 0.05, "--beta", 0.1)


def chances(found):
    return {suspect["name"]: suspect["probability"] for suspect in found["suspects"]}


def test_the_check_values():
    found = answer("diagnose", "suspects", "--probabilities", ".1,.05,.2,.02", "--times", "10,2,15,5")
    assert chances(found) == approx({"1": 0.25593, "2": 0.12123, "3": 0.57584, "4": 0.04701}, abs=5e-6)
    assert found["order"] == ["2", "3", "1", "4"]
    assert answer(*CHECK)["sound"] == approx(0.988439, abs=5e-7)
    assert answer(*CHECK, "--passes", 2, "--fails", 1)["sound"] == approx(0.978320, abs=5e-7)


def test_the_passes_needed_are_the_fewest():
    needed = answer(*CHECK, "--wanted", 0.9999)["passes_needed"]
    assert (
        answer(*CHECK, "--passes", needed - 1)["sound"]
        < 0.9999
        <= answer(*CHECK, "--passes", needed)["sound"]
    )


def every_tree(left, chance, covers, times):
    splits = [(time, left & cover, left - cover) for cover, time in zip(covers, times, strict=True)]
    costs = [
        time * chance[list(left)].sum() + failed + passed
        for time, inside, outside in splits
        if inside and outside
        for failed in every_tree(inside, chance, covers, times)
        for passed in every_tree(outside, chance, covers, times)
    ]
    return costs or [0]


@pytest.mark.parametrize("seed", range(15))
def test_no_other_order_or_tree_is_quicker(seed):
    random = np.random.default_rng(seed)
    chance, times = random.dirichlet(np.ones(5)), random.uniform(1, 9, 5)
    orders = (chance[list(order)] @ np.cumsum(times[list(order)]) for order in permutations(range(5)))
    assert check_order(chance, times).mean_time == approx(min(orders))
    covers = [set(np.flatnonzero(row).tolist()) for row in random.random((5, 5)) < 0.5]
    assert best_tree(chance, covers, times).mean_time == approx(
        min(every_tree(set(range(5)), chance, covers, times))
    )


def test_an_even_chain_is_halved():
    found = answer("diagnose", "tree", "--chain", "--probabilities", ",".join(["0.01"] * 32))
    assert (found["mean_time"], found["longest_time"]) == approx((5, 5))
    assert found["steps"][0]["check"] == "after 16"


def test_suspects_that_no_check_parts_are_named(tmp_path):
    (tmp_path / "case.toml").write_text(
        'suspects = [{name = "a", rate = 1}, {name = "b", rate = 1}, {name = "c", rate = 2}]\n'
        'checks = [{name = "x", test_time = 3, covers = ["a", "b"]}]'
    )
    found = answer("diagnose", "tree", tmp_path / "case.toml")
    assert (found["mean_time"], found["remarks"]) == (3, ["No check tells these apart: a, b."])


def test_odds_by_age_have_their_closed_forms():
    laws = [Weibull(shape=2.0, scale=100.0), Exponential(scale=50.0)]
    assert odds_at_ages(laws, [80, 0]) == approx([2 * 80 / 100**2, 1 / 50])
    assert odds_at_ages(laws, [80, 10], since=30) == approx(np.expm1([0.8**2 - 0.5**2, 10 / 50]))


def test_an_asset_is_judged_by_its_ages_or_else_by_mean_rates(field):
    with open_field(field.out) as data:
        ages = data.present_ages(data.series("AC-201"))
    hazards = {each.series.component: each.series.rate() for each in ages}
    (valve,) = (each for each in ages if each.series.life_distribution)
    before, after = valve.series.life_law().log_survival([valve.age - 0.01, valve.age + 0.01])
    doubt = 1 / (valve.series.failures + 1)
    hazards[valve.series.component] = (1 - doubt) * (before - after) / 0.02 + doubt * valve.series.rate()
    found = answer("diagnose", "suspects", "--asset", "AC-201", "--out", field.out)
    assert chances(found) == approx({name: each / sum(hazards.values()) for name, each in hazards.items()})
    assert "not an asset" in refusal("diagnose", "suspects", "--asset", "Feed pump", "--out", field.out)


def test_a_file_gives_an_asset_its_test_times(field, tmp_path):
    (tmp_path / "times.csv").write_text("name,test_time\nBearing,500\nMotor,1\n")
    found = answer("diagnose", "suspects", tmp_path / "times.csv", "--asset", "P-101", "--out", field.out)
    assert found["order"] == ["Motor", "Bearing"] and "Mechanical seal" in found["remarks"][-1]


def test_coverage_and_automation(tmp_path):
    (tmp_path / "m.csv").write_text(
        "name,rate,detected,automatic,test_time\na,5,1,yes,1\nb,4,0.5,no,3\nc,1,0,,\n"
    )
    found = answer("diagnose", "monitoring", tmp_path / "m.csv")
    keys = "coverage", "coverage_by_count", "automation", "automation_by_count", "automation_by_time"
    assert [found[key] for key in keys] == approx([0.7, 2 / 3, 5 / 7, 0.5, 0.25])


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("suspects --probabilities 0.1,1.2", "from 0 to 1"),
        ("suspects --probabilities 0,0", "above 0"),
        ("suspects --probabilities 1,1", "one part at most"),
        ("suspects --probabilities 0.1,0.2 --times 3", "must be 2"),
        ("tree --probabilities " + ",".join(["0.1"] * 17), "at most 16"),
        ("trust --prior 0.9 --alpha 0 --beta 0 --passes 1 --fails 1", "possible"),
        ("trust --prior 1.1 --alpha 0.1 --beta 0.1", "from 0 to 1"),
    ],
)
def test_a_bad_question_is_refused(flags, said):
    assert said in refusal("diagnose", *flags.split())
