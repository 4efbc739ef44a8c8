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
from pipelines.proposal.settings_text import propose_settings
from pipelines.settings import Settings
from tests.connectors.tidy.tables import NOW
from tests.support import fieldrel, run_plant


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


@pytest.mark.slow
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
    assert proposal.has_gaps
    (tables,) = tables_of(sources_of(proposal.toml.replace(gap, filled)), tmp_path).values()
    assert len(tables["events"]) == 1


def test_proposed_rules_label_the_log_when_run_unchanged(tmp_path):
    texts = ["Заміна підшипника", "підшипник зношений", "теча сальника", "замінено сальник"] * 3
    rows = [["Н-1", f"2024-01-{day:02}", text] for day, text in enumerate(texts, 1)]
    (tmp_path / "plant").mkdir()
    proposal = propose(tmp_path / "plant", ["Обладнання", "Дата", "Опис"], *rows)
    assert "12 of 12 rows" in proposal.report
    assert not proposal.has_gaps
    counts = run_plant(tmp_path, {}, proposal.toml, until="ingest").frame(
        "SELECT component, count(*) FROM events GROUP BY 1"
    )
    assert dict(counts.rows()) == {"підшипник": 6, "сальник": 6}


def test_a_log_that_names_some_components_gets_rules_of_its_own_names(tmp_path):
    named = [("Drive belt", "x"), ("12", "y"), ("", "drive belts torn"), ("", "12 bolts")]
    rows = [["A", f"2024-01-2{day}", *cells] for day, cells in enumerate(named)]
    proposal = propose(tmp_path, ["Asset", "Date", "Component", "Description"], *rows)
    assert tomllib.loads(proposal.toml)["components"] == {"Drive belt": ["drive belt"]}


def test_the_command_shows_samples_and_keeps_an_existing_file(tmp_path):
    (tmp_path / "log.csv").write_text("Asset,Date\nP-7,2024-01-25\n")
    assert '"Asset": P-7' in fieldrel("init", "log.csv", cwd=tmp_path).stdout
    (tmp_path / "fieldrel.toml").write_text("# mine")
    assert fieldrel("init", "log.csv", cwd=tmp_path).returncode == 2
    assert (tmp_path / "fieldrel.toml").read_text() == "# mine"


@pytest.mark.slow
@pytest.mark.parametrize(
    "data",
    [
        "logs/azure-synthetic",
        "logs/chillers",
        "logs/elevators",
        "logs/excavators/excavators.csv",
        "logs/excavators/excavators-cleaned.csv",
        "lives/transformers.csv",
        "repairs/valve-seats.csv",
        "drift/lasers.csv",
    ],
)
def test_public_data_runs_unchanged_with_the_counts_of_no_settings(data, shared_data, tmp_path):
    counts = "SELECT rows_read, rows_loaded, rows_merged, rows_rejected FROM runs"
    path = shared_data / data
    proposed = run_plant(
        tmp_path / "a", {}, propose_settings([path], tmp_path / "a" / "plant").toml, until="ingest"
    )
    plain = run_plant(tmp_path / "b", {}, f"[[source]]\npath = '{path}'", until="ingest")
    assert proposed.one(counts) == plain.one(counts)


@pytest.mark.slow
def test_relative_times_need_only_their_origin_and_unit(shared_data, tmp_path):
    proposal = propose_settings([shared_data / "logs" / "gpu-servers"], tmp_path / "plant")
    assert proposal.has_gaps
    filled = proposal.toml.replace("# origin = 2000-01-01", "origin = 2024-03-30")
    results = run_plant(tmp_path, {}, filled.replace("# time_unit =", "time_unit ="), until="ingest")
    assert results.one("SELECT count(*) AS n FROM events WHERE kind = 'failure'")["n"] == 584
