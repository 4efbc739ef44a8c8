"""The demo's warehouse against the truth behind the plant's files."""

import subprocess
import sys

import duckdb
import polars as pl
import pytest

from data_samples import plant_settings
from data_samples.plants import mill_files, relay_files


@pytest.fixture(
    scope="module",
    params=[("en", mill_files), pytest.param(("uk", relay_files), marks=pytest.mark.slow)],
    ids=["en", "uk"],
)
def demo(request, tmp_path_factory):
    language, files = request.param
    out = tmp_path_factory.mktemp("demo")
    command = [sys.executable, "-m", "pipelines", "demo", "--lang", language, "--out", out]
    subprocess.run(command, cwd=plant_settings(language).parents[2], check=True)
    with duckdb.connect(out / "fieldrel.duckdb", read_only=True) as warehouse:
        yield files.make_sample(), warehouse


@pytest.mark.parametrize(
    ("column", "true_column", "tolerance"),
    [
        ("failures", "failures", 0),
        ("repair_downtime_h", "repair_downtime_h", 1e-6),
        ("planned_downtime_h", "planned_downtime_h", 1e-6),
        ("exposure", "running_h", 1),  # the meters show whole hours
    ],
)
def test_each_assets_figures_are_the_true_ones(demo, column, true_column, tolerance):
    sample, warehouse = demo
    found = warehouse.sql(f"SELECT asset_id, {column} FROM indicators WHERE level = 'asset'").fetchall()
    truth = sample.simulation.truth.assets.select("asset_id", true_column).rows()
    assert dict(found) == pytest.approx(dict(truth), abs=tolerance)


def test_every_record_has_its_true_kind(demo):
    sample, warehouse = demo
    found = warehouse.sql("SELECT kind, count(*) FROM counted_events GROUP BY kind").fetchall()
    assert dict(found) == dict(sample.simulation.events.group_by("kind").len().rows())


def test_the_slips_are_merged_rejected_or_emptied(demo):
    sample, warehouse = demo
    assert warehouse.sql("SELECT rows_merged, rows_rejected FROM runs").fetchall() == [(3, 1)]
    uncosted = warehouse.sql("SELECT event_id FROM events WHERE cost IS NULL AND restored_at IS NOT NULL")
    assert uncosted.fetchall() == [(flaw.record,) for flaw in sample.flaws if flaw.name == "bad_cost"]


def test_the_parts_are_read_whole(demo):
    sample, warehouse = demo
    parts = sample.simulation.parts.select(pl.exclude("mandatory"))
    assert set(warehouse.sql(f"SELECT {', '.join(parts.columns)} FROM parts").fetchall()) == set(parts.rows())
