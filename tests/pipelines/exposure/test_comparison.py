"""The latest period beside the one before: by hand, and on simulated fleets with a known truth."""

from datetime import datetime, timedelta

import numpy as np
import pytest
from scipy.stats import ttest_ind

from estimators.flow.change import change_p_value
from pipelines.stages.exposure import exposure
from pipelines.stages.ingest import ingest
from tests.support import run_plant

END = datetime(2025, 12, 31)


def compare(folder, failures, assets=("A,2025-01-01,",)):
    """A failure is (asset, days before the end, hours down, cost)."""
    log = "".join(f"{asset},{END - timedelta(ago)},{hours},{cost}\n" for asset, ago, hours, cost in failures)
    files = {
        "events.csv": "asset_id,started_at,downtime_h,cost\n" + log,
        "assets.csv": "asset_id,observed_from,retired_on\n" + "\n".join(assets),
    }
    results = run_plant(folder, files, "as_of = 2025-12-31\ntrim_silence = false", stages=[ingest, exposure])
    return {row["indicator"]: row for row in results.rows("FROM period_comparison")}


def verdicts(found):
    return {row["verdict"] for row in found.values()}


def test_a_repair_across_the_boundary_is_split_and_its_failure_counted_once(tmp_path):
    found = compare(tmp_path, [("A", 200, 5, 1), ("A", 90.5, 36, 100), ("A", 10, 6, 30), ("A", 1, 2, -5)])
    assert {name: (row["previous"], row["latest"]) for name, row in found.items()} == {
        "failures": (1, 2),
        "repair_downtime_h": (12, 32),
        "cost": (100, 25),
        "availability": pytest.approx((1 - 12 / 2160, 1 - 32 / 2160)),
    }
    assert (found["cost"]["previous_exposure"], found["cost"]["exposure"]) == pytest.approx((2148, 2128))
    assert verdicts(found) == {"chance"}


@pytest.mark.parametrize(
    ("before", "after", "verdict"), [(6, 1, "worse"), (1, 6, "better"), (1, 1, "chance")]
)
def test_only_a_real_change_is_called_one(tmp_path, before, after, verdict):
    days = [*range(0, 90, after), *range(90, 180, before)]
    assert verdicts(compare(tmp_path, [("A", ago + 0.5, 2, 10) for ago in days])) == {verdict}


def test_a_fleet_that_halved_is_not_judged(tmp_path):
    failures = [("A", ago, 1, 1) for ago in range(1, 180, 9)] + [("B", ago, 1, 1) for ago in range(95, 180)]
    found = compare(tmp_path, failures, ["A,2025-01-01,", "B,2025-01-01,2025-10-01"])
    assert verdicts(found) == {"fleet_changed"}


@pytest.mark.parametrize("silent_days", [50, 200])
def test_a_log_that_stops_early_is_no_improvement(tmp_path, silent_days):
    assert verdicts(compare(tmp_path, [("A", ago, 1, 1) for ago in range(silent_days, 300)])) == {
        "log_silent"
    }


def test_what_stopped_being_recorded_is_unknown_not_zero(tmp_path):
    found = compare(tmp_path, [("A", ago, *(("", "") if ago < 90 else (1, 1))) for ago in range(1, 180, 4)])
    for name in ("availability", "repair_downtime_h", "cost"):
        assert (found[name]["latest"], found[name]["verdict"]) == (None, "incomplete")


@pytest.mark.parametrize(("start", "days"), [("2025-10-01", {30}), ("2025-11-15", set())])
def test_a_short_log_gets_short_periods_or_none(tmp_path, start, days):
    assert {row["days"] for row in compare(tmp_path, [("A", 3, 1, 1)], [f"A,{start},"]).values()} == days


def test_with_equal_blocks_the_test_is_students():
    totals = np.random.default_rng(1).normal(50, 9, (2, 10))
    assert change_p_value(totals, np.ones((2, 10)), 0) == pytest.approx(ttest_ind(*totals).pvalue)


@pytest.mark.parametrize(
    ("rate", "burst", "spread"), [(0.3, 0, 0), (5, 0, 0), (5, 4, 0), (5, 0, 1.5), (200, 0, 1)]
)
def test_an_unchanged_fleet_is_seldom_called_changed(rate, burst, spread):
    rng, use = np.random.default_rng(2), np.repeat([[1.0], [1.2]], 10, axis=1)

    def called():
        counts = rng.poisson(rate * use).ravel()
        sizes = rng.lognormal(0, spread, counts.sum())
        repeats = 1 + rng.poisson(burst, counts.sum())
        totals = np.bincount(np.arange(20).repeat(counts), sizes * repeats, 20).reshape(2, 10)
        return change_p_value(totals, use, (repeats * sizes**2).sum()) < 0.05

    assert np.mean([called() for _ in range(1000)]) < 0.065
