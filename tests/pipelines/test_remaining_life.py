from datetime import date, timedelta
from pathlib import Path

import numpy as np
import polars as pl
import pytest

import data_samples
from pipelines.runner import run_pipeline
from tests.support import Results, run_plant

START = date(2024, 1, 1)
HEADER = "asset_id,parameter,measured_at,value,upper_limit\n"


def day(number):
    return START + timedelta(days=int(number))


def readings(asset, values, limit=10, parameter="Vibration"):
    """One every ten days."""
    noise = np.random.default_rng(len(values)).normal(0, 0.03, len(values))
    return "".join(
        f"{asset},{parameter},{day(10 * i)},{value:.3f},{limit}\n" for i, value in enumerate(values + noise)
    )


RISING = 1 + 0.2 * np.arange(30)  # reaches 10 on day 450
SAWTOOTH = 1 + 0.2 * (np.arange(30) % 20)
READINGS = HEADER + "".join(
    [
        *(
            readings(asset, RISING)
            for asset in ("plain", "unrelated", "adjusted", "half", "retired", "blamed")
        ),
        *(readings(asset, SAWTOOTH) for asset in ("silent", "logged")),
        readings("few", RISING[:3]),
        readings("stale", 1 + 0.8 * np.arange(10)),
        readings("flat", np.ones(30)),
        readings("away", RISING[::-1]),
        readings("over", RISING + 4),
        readings("free", RISING, limit=""),
        readings("plain", np.ones(30), parameter="Heat"),
        *(f"same,Vibration,{day(10 * i)},3,10\n" for i in range(30)),
    ]
)
EVENTS = f"""asset_id,kind,component,started_at,description
unrelated,failure,Seal,{day(0)},Leak
unrelated,failure,Seal,{day(292)},Seal replaced
unrelated,preventive,,{day(293)},Vibration measured
blamed,failure,Motor,{day(205)},Tripped on vibration
adjusted,preventive,,{day(295)},Rotor balanced to cure vibration
logged,overhaul,,{day(192)},
"""


@pytest.fixture(scope="module")
def plant(tmp_path_factory):
    assets = f"asset_id,asset_type,hours_per_day,retired_on\nhalf,fan,12,\nretired,fan,24,{day(291)}\n"
    assets += "".join(f"{name},pump,24,\n" for name in ("plain", "silent"))
    files = {"measurements.csv": READINGS, "events.csv": EVENTS, "assets.csv": assets}
    return run_plant(
        tmp_path_factory.mktemp("drift"), files, f"as_of = {day(300)}\ntrim_silence = false", until="forecast"
    )


def drift(plant):
    rows = plant.rows(
        "SELECT life.*, readings, started_by FROM remaining_life AS life "
        "JOIN drift_fits USING (asset_id, parameter) WHERE parameter = 'Vibration'"
    )
    return {row["asset_id"]: row for row in rows}


def test_time_left_follows_the_assets_duty(plant):
    rows = drift(plant)
    for asset, hours in (("plain", 24), ("half", 12)):
        assert rows[asset]["median_days"] == pytest.approx(150, abs=4)
        assert rows[asset]["median_left"] == pytest.approx(150 * hours, rel=0.03)
        assert day(400) < rows[asset]["act_by"] < day(450)
    assert "retired" not in rows


def test_only_work_on_the_parameter_restarts_its_path(plant):
    found = {asset: (row["started_by"], row["readings"]) for asset, row in drift(plant).items()}
    assert found["unrelated"] == found["blamed"] == ("first_reading", 30)
    assert found["silent"] == ("jump", 10)
    assert found["logged"] == ("event", 10)
    assert found["adjusted"] == ("event", 0)


@pytest.mark.parametrize(
    ("asset", "status", "left"),
    [
        ("few", "too_few_readings", None),
        ("adjusted", "too_few_readings", None),
        ("flat", "no_drift", None),
        ("same", "no_drift", None),
        ("away", "moving_away", None),
        ("free", "no_limit", None),
        ("over", "limit_crossed", 0),
        ("stale", "reading_overdue", 0),
    ],
)
def test_a_path_with_no_forecast_says_why(plant, asset, status, left):
    row = drift(plant)[asset]
    assert (row["status"], row["median_left"], row["hi"]) == (status, left, left)
    assert row["reason"]


def test_a_steady_parameter_does_not_hide_a_drifting_one(plant):
    row = plant.one("FROM health_index WHERE asset_id = 'plain'")
    assert (row["parameters"], row["worst_parameter"]) == (2, "Vibration")
    assert row["health"] == pytest.approx(3.2 / 9, abs=0.01)
    assert row["days_left"] == pytest.approx(150, abs=4)


def test_dated_readings_alone_are_cut_at_the_as_of_time(tmp_path):
    files = {"measurements.csv": HEADER + readings("A", RISING)}
    whole = run_plant(tmp_path / "whole", files, until="forecast").one("FROM remaining_life")
    assert whole["median_days"] == pytest.approx(160, abs=4)
    cut = run_plant(tmp_path / "cut", files, f"as_of = {day(150)}", until="forecast")
    assert drift(cut)["A"]["readings"] == 16
    assert drift(cut)["A"]["median_days"] == pytest.approx(300, abs=15)


def test_one_reading_is_a_valid_run(tmp_path):
    files = {"measurements.csv": HEADER + readings("A", RISING[:1])}
    assert (
        run_plant(tmp_path, files, until="forecast").one("FROM remaining_life")["status"]
        == "too_few_readings"
    )


def test_the_lasers_that_cross_rank_first(tmp_path, shared_data):
    lasers = pl.read_csv(shared_data / "drift" / "lasers.csv")
    settings = '[[source]]\npath = "lasers.csv"\n[source.limits]\nincrease = { upper_limit = 10 }'
    early = run_plant(
        tmp_path,
        {"lasers.csv": lasers.filter(pl.col("hours") <= 2000).write_csv()},
        settings,
        until="forecast",
    )
    first = early.rows("FROM remaining_life ORDER BY median_left LIMIT 3")
    assert {row["asset_id"] for row in first} == {"101", "106", "110"}
    for row in first:
        own = lasers.filter(unit=float(row["asset_id"]))
        assert row["lo"] < np.interp(10, own["increase"], own["hours"]) - 2000 < row["hi"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("language", "drifting", "worn"), [("en", "P-109", "Mechanical seal"), ("uk", "РРС-11", "Вентилятор")]
)
def test_the_sample_plants_stories_are_found(tmp_path, language, drifting, worn):
    run_pipeline(Path(data_samples.__file__).parent / language, tmp_path)
    found = Results(tmp_path)
    first = found.one("FROM remaining_life WHERE parameter IS NOT NULL ORDER BY median_days LIMIT 1")
    assert (first["asset_id"], first["status"]) == (drifting, "ok")
    assert found.one("FROM drift_fits WHERE warning")["asset_id"] == drifting
    assert found.frame(f"FROM remaining_life WHERE component = '{worn}'")["act_by"].is_not_null().all()
    unworn = found.frame("FROM remaining_life WHERE model = 'exponential' AND parameter IS NULL")
    assert len(unworn) > 0
    assert unworn["act_by"].is_null().all()
