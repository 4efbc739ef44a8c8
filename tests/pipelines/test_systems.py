"""[[system]] in a run's settings."""

import json
from datetime import datetime, timedelta
from math import exp

import duckdb
import pytest

from connectors.errors import InputError
from pipelines.runner import run_pipeline
from tests.calc_support import answer, refusal

NAME = "<img src=x onerror=alert(1)>"
SYSTEMS = f"""
[[system]]
name = "{NAME}"
time = 100
blocks = {{ a.field = "P-1", b.field = "P-2", c.field = "Pump" }}
groups = {{ pair.parallel = ["a", "b"], line.series = ["pair", "c"] }}
[[system]]
name = "unknown"
blocks.a.field = "P-9"
[[system]]
name = "unrepaired"
blocks.a.rate = 0.001
[[system]]
name = "units"
unit = "km"
blocks.a.field = "P-1"
"""


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("systems")
    days = [(n % 2 + 1, datetime(2025, 1, 1) + timedelta(days=9 * n)) for n in range(30)]
    rows = [f"P-{asset},Pump,{day},{day + timedelta(hours=5 * asset)}\n" for asset, day in days]
    (folder / "log.csv").write_text("asset_id,asset_type,failed_at,restored_at\n" + "".join(rows))
    (folder / "fieldrel.toml").write_text('[[source]]\npath = "log.csv"\n' + SYSTEMS)
    run_pipeline(folder, folder / "out")
    return folder / "out"


def rows(out, query):
    with duckdb.connect(out / "fieldrel.duckdb", read_only=True) as connection:
        return connection.sql(query).fetchall()


def test_a_system_follows_from_its_blocks_indicators(out):
    observed = "SELECT availability, mtbf FROM indicators WHERE level IN ('asset', 'type') ORDER BY asset_id"
    (a, life_a), (b, life_b), (c, life_c) = rows(out, observed)
    pair = 1 - (1 - a) * (1 - b)
    lasts = (1 - (1 - exp(-100 / life_a)) * (1 - exp(-100 / life_b))) * exp(-100 / life_c)
    assert rows(out, "SELECT availability, reliability FROM systems")[0] == pytest.approx((pair * c, lasts))
    weakest = rows(out, "SELECT block, saved_h_per_year FROM system_blocks WHERE rank = 1")[0]
    assert weakest == ("c", pytest.approx(8766 * pair * c * (1 - c)))
    assert rows(
        out,
        "SELECT downtime_h_per_year BETWEEN downtime_h_per_year_lo AND downtime_h_per_year_hi FROM systems",
    )[0][0]
    alone = answer("system", "--blocks", 1, "--field", "P-1", "--out", out)
    assert (alone["availability"], alone["field_data"][0]["failures"]) == (pytest.approx(a), 15)
    assert "no such type" in refusal("system", "--blocks", 1, "--field", "P-9", "--out", out)


def test_missing_data_gives_a_status_and_a_note(out):
    statuses = rows(out, "SELECT status, reliability IS NULL FROM systems ORDER BY position")
    assert statuses[1:] == [("unknown_block", True), ("no_repair_times", False), ("mixed_units", True)]
    notes = rows(out, "SELECT parameters FROM data_notes WHERE code LIKE 'system_%'")
    assert [json.loads(note)["names"] for (note,) in notes] == ["P-9", "a", "h, km"]


def test_the_page_keeps_names_as_text_in_both_languages(out):
    for home, words in (("", "is not evaluated"), ("uk", "не обчислено")):
        page = (out / "dashboard" / home / "systems.html").read_text(encoding="utf-8")
        assert words in page and "&lt;img" in page and NAME not in page


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('groups.g.series = ["a", "x"]', 'unknown block "x"'),
        ("blocks.a.mtr = 1", 'Did you mean "mttr"'),
        ("[[system]]\nblocks.a.rate = 1", "another system is named"),
    ],
)
def test_a_mistake_is_found_before_any_stage(tmp_path, text, words):
    (tmp_path / "fieldrel.toml").write_text('[[system]]\nblocks.a.field = "P-1"\n' + text)
    started = []
    with pytest.raises(InputError, match=words):
        run_pipeline(tmp_path, tmp_path / "out", progress=lambda stage, _: started.append(stage))
    assert not started
