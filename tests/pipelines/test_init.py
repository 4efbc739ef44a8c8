import csv
import tomllib
from pathlib import Path

import pytest

import data_samples
from connectors.files.discover import find_files
from connectors.files.read import read_file
from connectors.recognition.errors import UnrecognisedTable
from connectors.source import Source
from connectors.tidy.convert import tidy
from pipelines.init import propose_settings
from pipelines.settings import Settings
from tests.connectors.tidy.tables import NOW


def tables_of(sources, base):
    found = {}
    for source in sources:
        patterns = [source.path] if isinstance(source.path, str) else source.path
        for path in (path for pattern in patterns for path in find_files(pattern, base)):
            for raw in read_file(path, source):
                try:
                    batch = tidy(raw, source, timezone="UTC", now=NOW)
                except UnrecognisedTable:
                    continue
                found[path.name, raw.sheet] = {name: rows.rows() for name, rows in batch.tables.items()}
    return found


def propose(folder, *rows):
    with (folder / "log [1].csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    return propose_settings([folder / "log [1].csv"], folder)


def sources_of(text):
    return Settings(**tomllib.loads(text)).source


@pytest.mark.parametrize("plant", ["en", "uk"])
def test_unedited_settings_change_nothing_in_the_sample_plants(plant, tmp_path):
    folder = Path(data_samples.__file__).parent / plant
    plain = tables_of([Source(path=str(folder))], tmp_path)
    assert {name for tables in plain.values() for name in tables} >= {"events", "assets", "meters", "parts"}
    assert tables_of(sources_of(propose_settings([folder], tmp_path).toml), tmp_path) == plain


def test_users_text_stays_text_and_unknown_kinds_are_counted(tmp_path):
    odd = 'x"\\\n[[source]]\x7f'
    rows = [["A", "2024-01-05", kind, odd] for kind in ("CM", "CM*", odd, "ZZ", "ZZ")]
    proposal = propose(tmp_path, ["Asset", "Date", "Work type", odd], *rows)
    (source,) = sources_of(proposal.toml)
    assert source.columns["kind"] == "Work type"
    assert source.kinds["failure"] == ["CM"]
    assert "2  ZZ" in proposal.report
    assert tables_of([source], tmp_path) == tables_of([Source(path=str(tmp_path))], tmp_path)


@pytest.mark.parametrize(
    ("rows", "gap", "filled"),
    [
        ([["Thing", "Date"], ["A", "2024-01-05"]], '# asset_id = "its header"', 'asset_id = "Thing"'),
        ([["Asset", "Date"], ["A", "03/04/2024"]], '# date_order = "dmy"', 'date_order = "dmy"'),
    ],
)
def test_a_gap_is_marked_and_filling_it_is_enough(tmp_path, rows, gap, filled):
    proposal = propose(tmp_path, *rows)
    assert "FILL IN" in proposal.toml
    (tables,) = tables_of(sources_of(proposal.toml.replace(gap, filled)), tmp_path).values()
    assert len(tables["events"]) == 1
