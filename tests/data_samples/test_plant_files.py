"""The committed files are the simulator's, and hold its truth and the recorded slips."""

import subprocess
import sys
import tomllib
from io import BytesIO
from zipfile import ZipFile

import polars as pl
import pytest

from data_samples import plant_settings
from data_samples.plants import mill_files, relay_files


@pytest.fixture(scope="module")
def samples():
    return {"en": mill_files.make_sample(), "uk": relay_files.make_sample()}


def unpacked(name, content):
    """Two builds of zlib may pack the same workbook differently."""
    if not name.endswith(".xlsx"):
        return content
    archive = ZipFile(BytesIO(content))
    return {member: archive.read(member) for member in archive.namelist()}


@pytest.mark.parametrize("language", ["en", "uk"])
def test_the_committed_files_are_what_the_simulator_makes(samples, language):
    folder = plant_settings(language).parent
    for name, content in samples[language].files.items():
        same = unpacked(name, (folder / name).read_bytes()) == unpacked(name, content)
        assert same, f"{name} is out of date: run python -m data_samples"


@pytest.mark.parametrize("language", ["en", "uk"])
def test_the_settings_describe_the_plant_and_call_it_synthetic(samples, language):
    text = plant_settings(language).read_text(encoding="utf-8")
    settings, plant = tomllib.loads(text), samples[language].simulation.truth.plant
    assert "synthetic" in text
    assert (settings["language"], settings["timezone"]) == (language, plant.timezone)
    assert (settings["observed_from"], settings["as_of"]) == (plant.log_from, plant.log_to)
    assert set(settings["source"][0]["path"]) == set(samples[language].files)


@pytest.mark.parametrize("language", ["en", "uk"])
def test_no_time_falls_in_the_hour_that_the_clocks_repeat(samples, language):
    simulation = samples[language].simulation
    zone = simulation.truth.plant.timezone
    times = pl.concat([simulation.events["started_at"], simulation.events["restored_at"]]).drop_nulls()
    on_the_wall = times.dt.convert_time_zone(zone).dt.replace_time_zone(None)
    assert on_the_wall.dt.replace_time_zone(zone, ambiguous="null").null_count() == 0


def test_the_work_orders_hold_the_recorded_slips_and_no_others(samples):
    orders = pl.read_csv(samples["en"].files["work_orders.csv"], infer_schema=False)
    start = pl.col("Actual Start").str.to_datetime("%d/%m/%Y %H:%M", strict=False)
    cost = pl.col("Total Cost")
    found = {
        "duplicate": orders.filter(orders.is_duplicated()),
        "impossible_date": orders.filter(start.is_null()),
        "bad_cost": orders.filter(cost.is_not_null(), cost.cast(pl.Float64, strict=False).is_null()),
    }
    for name, rows in found.items():
        assert set(rows["Work Order"]) == {flaw.record for flaw in samples["en"].flaws if flaw.name == name}
    assert orders["Actual Finish"].null_count() == 1
    assert orders.filter(start.is_not_null()).n_unique() == samples["en"].simulation.events.height


def test_the_meters_run_backwards_only_at_the_recorded_slips(samples):
    text = samples["uk"].files["журнал_обліку_роботи.csv"].decode("cp1251")
    meters = pl.read_csv(text.encode(), separator=";")
    falls = meters.filter(pl.col("Показання лічильника, год").diff(-1).over("Обладнання") > 0)
    found = falls.select("Обладнання", pl.col("Дата").str.to_date("%d.%m.%Y").cast(pl.String)).rows()
    assert set(found) == {(f.asset_id, f.record) for f in samples["uk"].flaws if f.name.startswith("meter")}


def test_finding_a_plant_imports_no_heavy_library():
    code = "import sys, data_samples; sys.exit(bool({'numpy', 'polars'} & set(sys.modules)))"
    root = plant_settings("en").parents[2]
    assert subprocess.run([sys.executable, "-c", code], cwd=root, check=False).returncode == 0
