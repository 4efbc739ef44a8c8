"""Life periods and level shifts through whole runs."""

from datetime import date, timedelta

import numpy as np
import pytest

from tests.support import Results, fieldrel, run_plant


def test_aarsets_lives_show_a_bathtub(shared_data, tmp_path):
    files = {"aarset.csv": (shared_data / "lives/aarset.csv").read_bytes()}
    results = run_plant(tmp_path, files, '[[source]]\npath = "aarset.csv"', until="estimate")
    periods = results.frame("FROM life_periods ORDER BY age_from")
    assert periods["period"].to_list() == ["run_in", "normal", "wear_out"]
    assert set(periods["basis"]) == {"lambda"}
    assert periods["failures"].sum() == 50


def test_a_change_on_one_date_is_a_shift_and_not_a_period(tmp_path):
    rng, start, step = np.random.default_rng(3), date(2020, 1, 1), date(2022, 7, 1)
    days = [start + timedelta(day) for day in range(1461)]
    events = [
        f"P{asset},{day},failure"
        for asset in range(20)
        for day in days
        if rng.random() < (0.03 if day >= step else 0.01)
    ]
    assets = [f"P{asset},pump,{start - timedelta(200 * asset + 30)}" for asset in range(20)]
    files = {
        "events.csv": "\n".join(["asset_id,started_at,kind", *events]),
        "assets.csv": "\n".join(["asset_id,asset_type,commissioned_on", *assets]),
    }
    settings = "".join(
        f'[[source]]\ntable = "{name}"\npath = "{name}.csv"\n' for name in ("events", "assets")
    )
    results = run_plant(tmp_path, files, settings, until="estimate")
    shift = results.one("FROM level_shifts WHERE level = 'type'")
    assert shift["shifted_on_lo"] <= step <= shift["shifted_on_hi"] < step + timedelta(100)
    assert (24 * shift["omega_before"], 24 * shift["omega_after"]) == pytest.approx((0.01, 0.03), rel=0.15)
    assert not shift["confounded"]
    period = results.one("FROM life_periods WHERE level = 'type'")
    assert (period["period"], period["failures"]) == ("normal", len(events))
    finding = results.one("FROM findings WHERE level = 'type' AND code = 'level_shift'")
    assert shift["shifted_on"].isoformat() in finding["message"]


@pytest.mark.slow
def test_the_demo_tells_its_stories(tmp_path):
    assert fieldrel("demo", cwd=tmp_path).returncode == 0
    results = Results(tmp_path / "fieldrel-out")
    found = results.frame("FROM life_periods WHERE level = 'type' AND period != 'normal' ORDER BY asset_type")
    assert found.select("asset_type", "period").rows() == [
        ("Air compressor", "wear_out"),
        ("Belt conveyor", "run_in"),
    ]
    assert found["age_to_lo"][1] <= 2000 <= found["age_to_hi"][1]
    assert not results.rows("FROM level_shifts")
