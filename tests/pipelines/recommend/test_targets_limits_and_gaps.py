from datetime import date, timedelta

import numpy as np
import pytest
from scipy.stats import chi2

from connectors.errors import InputError
from estimators.flow.requirement import availability_tails, mtbf_tails
from tests.support import run_plant

START = date(2025, 1, 1)


def log(header, row, count):
    return header + "\n" + "".join(row(n, START + timedelta(n * 360 // count)) + "\n" for n in range(count))


def subjects(results, action):
    return (
        results.frame(f"SELECT subject FROM recommendations WHERE action = '{action}'").to_series().to_list()
    )


def test_mtbf_tails_are_the_chi_square_limits():
    assert mtbf_tails(7, 1000, 2000 / chi2.ppf(0.05, 14)).below == pytest.approx(0.05)
    assert mtbf_tails(7, 1000, 2000 / chi2.ppf(0.9, 16)).above == pytest.approx(0.1)
    assert mtbf_tails(0, 3000, 1000).above == pytest.approx(np.exp(-3))


@pytest.mark.parametrize("failures", [5, 20, 100])
@pytest.mark.parametrize("sigma", [0.3, 0.8, 1.2])
def test_a_series_just_on_its_availability_target_is_seldom_failed(failures, sigma):
    rng = np.random.default_rng(1)
    tails = []
    for count in rng.poisson(failures, 1500):
        repairs = rng.lognormal(-(sigma**2) / 2, sigma, count)
        variation = repairs.std(ddof=1) / repairs.mean() if count > 1 else 1
        tails.append(availability_tails(count, 1 / (1 + repairs.sum() / (99 * failures)), 0.99, variation))
    assert 0.003 < np.mean([tail.below <= 0.05 for tail in tails]) < 0.065
    assert np.mean([tail.above <= 0.05 for tail in tails]) < 0.065


def test_requirements_get_a_verdict_only_on_evidence(tmp_path):
    events = log("asset_id,asset_type,started_at,downtime_h", lambda n, day: f"P{n % 2},Pump,{day},10", 40)
    settings = """
        requirement = [
            { mtbf = 1000, availability = 0.9 },
            { asset_type = "pump", mtbf = 470, availability = 0.995 },
            { asset_id = "P9", mtbf = 1 },
        ]
    """
    results = run_plant(tmp_path, {"events.csv": events}, settings, until="recommend")
    verdicts = results.frame("SELECT verdict FROM requirement_checks ORDER BY level, indicator DESC")
    assert verdicts.to_series().to_list() == ["below", "met", "undecided", "below"]
    assert sorted(subjects(results, "below_requirement")) == ["availability", "mtbf"]
    assert any('"P9"' in warning for warning in results.result.warnings)


@pytest.mark.parametrize(
    ("setting", "mend"),
    [("availability = 99", "1"), ('asset_type = "pump"', "Give it a target"), ("mtfb = 5", '"mtbf"')],
)
def test_a_bad_requirement_is_explained(tmp_path, setting, mend):
    with pytest.raises(InputError) as caught:
        run_plant(tmp_path, {}, f"[[requirement]]\n{setting}", until="recommend")
    assert mend in caught.value.what + caught.value.mend


def test_only_limits_in_sight_are_acted_on(tmp_path):
    noise = np.random.default_rng(2).normal(0, 0.03, (4, 12))
    ends = {"crossed": 10.6, "near": 9.2, "far": 4, "flat": 0}
    rows = [
        f"{asset},wear,{START + timedelta(30 * n)},{end * n / 11 + noise[a, n]:.3f},10"
        for a, (asset, end) in enumerate(ends.items())
        for n in range(12)
    ]
    text = "\n".join(["asset_id,parameter,measured_at,value,upper_limit", *rows])
    crossed, near = run_plant(tmp_path, {"measurements.csv": text}, until="recommend").rows(
        "FROM recommendations ORDER BY rank"
    )
    last = START + timedelta(330)
    assert (crossed["asset_id"], crossed["due_on"], crossed["urgent"]) == ("crossed", last, True)
    assert near["asset_id"] == "near"
    assert last < near["due_on"] < last + timedelta(330 * 0.8 / 9.2)


def test_a_bare_log_has_its_gaps_named(tmp_path):
    events = log("asset_id,started_at", lambda n, day: f"P{n % 20},{day}", 40)
    results = run_plant(tmp_path, {"events.csv": events}, until="recommend")
    assert sorted(subjects(results, "improve_data")) == ["components", "durations", "register"]


def test_ready_lives_need_no_calendar_and_a_wearing_part_asks_for_costs(tmp_path):
    lives = 1000 * np.random.default_rng(3).weibull(3, 60)
    text = "asset_type,component,time,failed\n" + "".join(f"fan,bearing,{life:.0f},1\n" for life in lives)
    results = run_plant(tmp_path, {"lifetimes.csv": text})
    assert subjects(results, "improve_data") == ["costs"]
    assert results.rows("FROM work_plan") == []
    assert results.result.workbook.exists()
