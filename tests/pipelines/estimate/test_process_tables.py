"""Trend tests, process fits, pooled rates and cyclic duty, from files to tables."""

import json
from datetime import datetime, timedelta

import numpy as np
import pytest

from tests.support import run_plant

SOURCES = '[[source]]\npath = "*.csv"'


def fits_of(path, folder):
    results = run_plant(folder, {path.name: path.read_bytes()}, SOURCES, until="estimate")
    return results, {row["model"]: row for row in results.rows("FROM process_fits WHERE level = 'type'")}


def test_halfbeak(shared_data, tmp_path):
    results, fits = fits_of(shared_data / "repairs/halfbeak.csv", tmp_path)
    assert (round(fits["power_law"]["shape"], 5), round(fits["power_law"]["scale"], 5)) == (2.76031, 5.44726)
    line = json.loads(fits["log_linear"]["parameters"])
    assert list(line) == ["intercept", "slope"]
    assert (round(line["intercept"], 5), round(line["slope"], 6)) == (-1.42752, 0.149349)
    laplace = results.one("FROM trend_tests WHERE level = 'type' AND test = 'laplace'")
    assert round(laplace["statistic"], 3) == 7.596
    assert results.rows("FROM findings WHERE level = 'type' AND code = 'failures_rising'")


def test_mil_hdbk_189(shared_data, tmp_path):
    _, fits = fits_of(shared_data / "repairs/mil-hdbk-189.csv", tmp_path)
    assert round(fits["power_law"]["shape"], 6) == 0.716339


def test_nist_power_law(shared_data, tmp_path):
    _, fits = fits_of(shared_data / "repairs/nist-power-law.csv", tmp_path)
    assert [round(fits["power_law"][name], 6) for name in ("shape", "shape_corrected")] == [
        0.537229,
        0.483506,
    ]


@pytest.mark.slow
def test_valve_seats_with_their_repeats(shared_data, tmp_path):
    results, fits = fits_of(shared_data / "repairs/valve-seats.csv", tmp_path)
    assert {fit["status"] for fit in fits.values()} == {"ok"}
    assert sum(fit["selected"] for fit in fits.values()) == 1
    assert fits["renewal"]["shape"] > 1
    assert results.one("SELECT count(pooled_rate) AS n, sum(failures) AS f FROM pooled_rates") == {
        "n": 41,
        "f": 48,
    }


@pytest.mark.slow
def test_a_log_whose_meters_count_starts(tmp_path):
    random, first = np.random.default_rng(0), datetime(2024, 1, 1)
    events, meters = ["asset_id,component,started_at"], ["asset_id,read_at,meter,starts"]
    assets = ["asset_id,asset_type,commissioned_on,observed_from"]
    for number, starts in enumerate([20, 80, 400, 800, 1600, 2000]):
        assets.append(f"P{number},pump,2024-01-01,2024-01-01")
        meters += [f"P{number},2024-01-01,0,0", f"P{number},2025-01-01,2000,{starts}"]
        for day in random.uniform(1, 365, 20 + starts // 20):
            events.append(f"P{number},motor,{first + timedelta(day):%Y-%m-%d %H:%M:%S}")
    files = {"events.csv": events, "meters.csv": meters, "assets.csv": assets}
    results = run_plant(
        tmp_path,
        {n: "\n".join(r) for n, r in files.items()},
        "as_of = 2025-01-01\n" + SOURCES,
        until="estimate",
    )

    duty = results.one("FROM cyclic_duty WHERE level = 'type'")
    assert (duty["status"], duty["assets"], duty["starts"]) == ("ok", 6, pytest.approx(4900))
    assert (duty["q"], duty["omega_on"]) == pytest.approx((0.05, 0.01))
    codes = set(results.frame("SELECT code FROM findings WHERE level = 'type'")["code"])
    assert {"starts_cause_failures", "unequal_assets"} <= codes
    chosen = results.frame("SELECT level, count(*) FROM process_fits WHERE selected GROUP BY ALL").rows()
    assert dict(chosen) == {"fleet": 1, "type": 1, "component": 1, "asset": 6}
    quiet = results.one("FROM pooled_rates WHERE asset_id = 'P0'")
    assert quiet["failures"] / quiet["exposure"] < quiet["pooled_rate"] < quiet["type_rate"]


@pytest.mark.slow
@pytest.mark.parametrize("column", ["meter", "worked"])
def test_starts_that_stand_still_are_none_unless_the_whole_type_counts_none(tmp_path, column):
    assets = ["asset_id,asset_type,commissioned_on,observed_from"]
    meters = [f"asset_id,read_at,{column},starts"]
    for asset, kind, starts in (("P1", "pump", 0), ("P2", "pump", 9), ("F1", "fan", 0)):
        assets.append(f"{asset},{kind},2024-01-01,2024-01-01")
        meters += [f"{asset},2024-01-01,0,0", f"{asset},2024-01-02,20,{starts}"]
    events = ["asset_id,started_at", "P1,2024-01-01 12:00"]
    files = {"events.csv": events, "meters.csv": meters, "assets.csv": assets}
    results = run_plant(
        tmp_path,
        {n: "\n".join(r) for n, r in files.items()},
        "as_of = 2024-01-03\n" + SOURCES,
        until="estimate",
    )
    found = dict(results.frame("SELECT asset_id, starts FROM asset_windows").rows())
    assert (found["P1"], found["F1"]) == (0, None)
    assert found["P2"] >= 9
    assert results.one("FROM cyclic_duty WHERE level = 'type'")["assets"] == 2
