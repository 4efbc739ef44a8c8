import numpy as np
import pytest
from pytest import approx
from scipy import stats

from estimators.acceptance import plans
from estimators.acceptance.risks import performance
from estimators.acceptance.verdicts import judge_path, summed_times
from tests.calc_support import answer, refusal

PLAN = ("test-plan", "--good-mtbf", 2000, "--ratio", 2)


@pytest.mark.parametrize(("failures", "ratio", "time"), [(1, 21.854, 0.1054), (2, 7.314, 0.5318)])
def test_the_published_short_plans(failures, ratio, time):
    plan = answer("test-plan", "--max-failures", failures)
    assert plan["ratio"] == approx(ratio, abs=5e-4)
    assert plan["max_time_over_good_mtbf"] == approx(time, abs=5e-5)


def test_the_published_plans_for_a_ratio_of_two():
    single, sequential = answer(*PLAN), answer(*PLAN, "--sequential")
    assert (single["max_failures"], single["max_time_over_good_mtbf"]) == (15, approx(10.3, abs=5e-4))
    assert single["achieved_alpha"] == approx(0.1)
    assert single["achieved_beta"] == approx(stats.poisson.cdf(14, single["max_time"] / 1000))
    lines = [sequential[key] for key in ("slope", "reject_margin", "accept_margin")]
    assert lines == approx([1.442695, 3.169925, 3.169925], abs=5e-7)


def test_unequal_risks_go_to_their_own_sides():
    plan = answer(*PLAN, "--sequential", "--alpha", 0.02, "--beta", 0.2)
    assert 0.012 < plan["achieved_alpha"] < 0.02
    assert plan["achieved_beta"] == approx(0.2, abs=0.005)


@pytest.mark.parametrize(
    "plan",
    [
        plans.single_stage_plan(3, 1, 0.05, 0.2),
        plans.sequential_plan(2, 1, 0.1, 0.1),
        plans.sequential_plan(3, 1, 0.05, 0.2, max_failures=5, max_time=7),
    ],
    ids=["single", "sequential", "cut short"],
)
@pytest.mark.parametrize("replaced", [True, False])
def test_simulated_tests_show_the_stated_risks_and_keep_to_the_clock(plan, replaced):
    rng, runs, duration = np.random.default_rng(1), 1500, 0.8
    units = plans.units_needed(plan, duration, replaced)
    for mtbf in (plan.good_mtbf, plan.bad_mtbf):
        verdicts = []
        for lives in rng.exponential(mtbf, (runs, units, 10 if replaced else 1)):
            clock = np.sort(lives.cumsum(axis=1), axis=None)
            verdicts.append(
                judge_path(plan, *summed_times(clock[clock < duration], duration, units, replaced))
            )
        decisions, times = [v.decision for v in verdicts], [v.time for v in verdicts]
        exact = performance(plan, mtbf)
        assert "continue" not in decisions
        assert exact.p_accept + exact.p_reject == approx(1)
        assert stats.binomtest(decisions.count("accept"), runs, exact.p_accept).pvalue > 0.001
        assert np.mean(times) == approx(exact.mean_time, abs=3.5 * stats.sem(times))


@pytest.mark.parametrize(
    ("record", "verdict", "time"),
    [
        (("--failures", 14, "--time", 20600), "accept", 20600),
        (("--failures", 15, "--time", 20000), "reject", 20000),
        (("--failures", 3, "--time", 20000), "continue", 20000),
        (("--failures", 100, "--time", 200_000), "accept", 200_000),
        (("--failures", 200, "--time", 200_000), "reject", 200_000),
        (("--sequential", "--failures", 0, "--time", 4400), "accept", 4400),
        (("--sequential", "--failures", 0, "--time", 4390), "continue", 4390),
        (("--sequential", "--failure-times", "10,20,30,40", "--time", 50_000), "reject", 40),
        (("--failure-times", "10,30", "--clock-time", 50, "--units", 5), "continue", 250),
        (("--failure-times", "10,30", "--clock-time", 50, "--units", 5, "--no-replacement"), "continue", 190),
    ],
)
def test_verdicts(record, verdict, time):
    judged = answer(*PLAN, *record)
    assert (judged["verdict"], judged["verdict_time"]) == (verdict, approx(time))


def test_the_field_record_is_that_of_the_warehouse(field, tmp_path):
    row = field.one("FROM indicators WHERE level = 'type' AND asset_type = 'Feed pump'")
    asked = ("test-plan", "--ratio", 2, "--field", "feed PUMP", "--out", field.out, "--good-mtbf")
    passed = answer(*asked, row["mtbf"], "--plot", tmp_path / "chart.html")
    assert (passed["verdict"], passed["verdict_failures"]) == ("accept", row["failures"])
    assert passed["field_data"][0]["exposure"] == row["exposure"]
    assert answer(*asked, 2 * row["mtbf"], "--sequential")["verdict"] == "reject"
    assert "The record" in (tmp_path / "chart.html").read_text(encoding="utf-8")
    assert 'mean "Feed pump"' in refusal(*PLAN, "--field", "Feed pmup", "--out", field.out)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--ratio 2 --alpha 1.2", "below 0.5"),
        ("--ratio nan", "finite"),
        ("--ratio 1.01", "1000 failures"),
        ("--good-mtbf 5 --bad-mtbf 6", "below the good"),
        ("--ratio 2 --max-failures 3", "together"),
        ("--ratio 2 --units 14 --no-replacement", "at least 15"),
        ("--ratio 2 --failures 1 --time 5", "--good-mtbf"),
        ("--good-mtbf 5 --ratio 2 --failure-times 3,1 --time 5", "no earlier"),
        ("--good-mtbf 5 --ratio 2 --failures 1 --clock-time 5", "--units"),
        ("--good-mtbf 5 --ratio 2 --field x --out nowhere", "no warehouse"),
    ],
)
def test_refusals(flags, words):
    assert words in refusal("test-plan", *flags.split())
