from datetime import UTC, date, datetime, timedelta

import pytest

from connectors.errors import InputError
from connectors.source import Source
from connectors.warehouse.reader import open_reader
from connectors.warehouse.schema import migrate
from connectors.warehouse.writer import open_writer
from pipelines.run import Run
from pipelines.settings import Settings
from pipelines.stages.ingest import ingest

TABLES = ("events", "assets", "sources", "rejected_rows", "data_notes", "runs")


@pytest.fixture
def night(tmp_path):
    database = tmp_path / "warehouse.duckdb"
    with open_writer(database) as writer:
        migrate(writer.connection)

    def run(*sources, timezone="UTC", base=tmp_path, **options):
        with open_writer(database) as writer:
            writer.connection.execute("""
                DELETE FROM data_notes; DELETE FROM runs;
                INSERT INTO runs VALUES ('r', '2026-01-01', NULL, 'ok', 0, 0, 0, 0, 'UTC', 'en', false, '0')
            """)
        sources = [source if isinstance(source, Source) else Source(path=source) for source in sources]
        settings = Settings(source=sources, timezone=timezone)
        ingest(Run("r", datetime(2026, 1, 1, tzinfo=UTC), settings, database, tmp_path, base, **options))
        with open_reader(database) as reader:
            return {name: reader.table(name) for name in TABLES}

    return run


def write_log(path, days, asset="P1"):
    path.parent.mkdir(exist_ok=True)
    lines = [f"{asset},{date(2025, 1, 1) + timedelta(days=n)} 08:00" for n in days]
    path.write_text("\n".join(["asset_id,started_at", *lines]))


def counts(tables):
    return tables["runs"].select("status", "rows_read", "rows_loaded", "rows_merged", "rows_rejected").row(0)


def message(tables, code):
    return tables["data_notes"].filter(code=code)["message"].item()


def test_every_row_is_accounted_for_and_a_second_run_changes_nothing(night, tmp_path):
    write_log(tmp_path / "logs/a.csv", range(10))
    write_log(tmp_path / "logs/b.csv", range(6, 15))
    with (tmp_path / "logs/b.csv").open("a") as file:
        file.write("\nP1,never")
    first, second = night("logs"), night("logs")
    assert counts(first) == ("ok", 20, 15, 4, 1)
    assert first["rejected_rows"].select("source", "source_row").rows() == [("b.csv", 11)]
    assert all(first[name].equals(second[name]) for name in TABLES)


def test_kept_rows_say_that_their_row_numbers_are_an_earlier_versions(night, tmp_path):
    write_log(tmp_path / "log.csv", range(10))
    night("log.csv")
    write_log(tmp_path / "log.csv", range(2, 12))
    first, second = night("log.csv"), night("log.csv")
    earlier = "log.csv (earlier version)"
    assert first["events"].select("source", "source_row").rows()[:3] == [
        (earlier, 2),
        (earlier, 3),
        ("log.csv", 2),
    ]
    assert first["sources"].rows() == [("log.csv", "events", "read", 10, 10, 0, 0, 2, None)]
    assert all(first[name].equals(second[name]) for name in TABLES)


def test_a_file_no_longer_given_counts_until_it_is_forgotten(night, tmp_path):
    write_log(tmp_path / "north/log.csv", range(5))
    write_log(tmp_path / "south/log.csv", range(3), asset="P2")
    night("north/log.csv")
    tables = night("south/log.csv")
    assert tables["sources"].select("source", "status", "rows_kept").rows() == [
        ("north/log.csv", "stored", 5),
        ("south/log.csv", "read", 0),
    ]
    assert '--forget "north/log.csv"' in message(tables, "not_read")
    with pytest.raises(InputError, match="several exports"):
        night("south/log.csv", forget=("log.csv",))
    assert night("south/log.csv", forget=("north/log.csv",))["events"].height == 3


def test_moving_renaming_and_correcting_the_time_zone_double_nothing(night, tmp_path):
    write_log(tmp_path / "old/log.csv", range(5))
    night(Source(name="files", path=[str(tmp_path / "old/log.csv")]))
    (tmp_path / "old").rename(tmp_path / "new")
    (tmp_path / "new/log.csv").rename(tmp_path / "new/pumps.csv")
    tables = night("*.csv", base=tmp_path / "new", timezone="Europe/Kyiv")
    assert tables["events"]["started_at"].dt.hour().to_list() == [6] * 5
    assert tables["sources"].select("source", "status").rows() == [("pumps.csv", "read")]


def test_a_version_that_loses_rows_waits_to_be_confirmed(night, tmp_path):
    write_log(tmp_path / "log.csv", range(20))
    night("log.csv")
    write_log(tmp_path / "log.csv", range(0, 21, 2))
    held = night("log.csv")
    assert (counts(held), held["events"].height) == (("partial", 11, 0, 0, 11), 20)
    assert '--confirm "log.csv"' in message(held, "held_back")
    assert counts(night("log.csv", confirmed=("log.csv",))) == ("ok", 11, 11, 0, 0)


def test_a_file_cut_short_loses_nothing_and_warns(night, tmp_path):
    write_log(tmp_path / "log.csv", range(20))
    night("log.csv")
    write_log(tmp_path / "log.csv", range(8))
    assert "fell from 20 to 8" in message(night("log.csv"), "held_back")
    tables = night("log.csv", confirmed=("log.csv",))
    assert tables["events"].height == 20
    assert "ends earlier" in message(tables, "ends_sooner")


@pytest.mark.parametrize(
    ("text", "rows"), [("colour,taste\nred,sweet\n", 1), ("", 0), ("\n\n", 0), ("asset_id,started_at\n", 0)]
)
def test_a_useless_file_is_passed_over_in_a_folder_and_refused_by_name(night, tmp_path, text, rows):
    write_log(tmp_path / "logs/log.csv", range(5))
    (tmp_path / "logs/other.csv").write_text(text)
    tables = night("logs")
    assert counts(tables) == ("ok", 5 + rows, 5, 0, rows)
    assert "other.csv" in message(tables, "passed_over")
    with pytest.raises(InputError, match=r"other\.csv"):
        night(["logs/log.csv", "logs/other.csv"])


def test_a_sheet_of_remarks_is_passed_over_beside_a_log(night, tmp_path):
    from openpyxl import Workbook

    book = Workbook()
    for row in [("asset_id", "started_at"), ("P1", "2025-01-05")]:
        book.active.append(row)
    remarks = book.create_sheet("Remarks")
    for row in [("colour", "taste"), ("red", "sweet")]:
        remarks.append(row)
    book.save(tmp_path / "log.xlsx")
    tables = night("log.xlsx")
    assert counts(tables) == ("ok", 2, 1, 0, 1)
    assert tables["rejected_rows"]["source"].item() == 'log.xlsx, sheet "Remarks"'


def test_a_run_with_no_events_says_why(night, tmp_path):
    write_log(tmp_path / "log.csv", range(1000, 1003))
    with pytest.raises(InputError, match=r"log\.csv, row 2.*future"):
        night("log.csv")
    (tmp_path / "assets.csv").write_text("asset_id,asset_type\nP1,pump\n")
    with pytest.raises(InputError, match="no events"):
        night("assets.csv")
    with pytest.raises(InputError, match="no path"):
        night(Source())


LONG, SHORT = "elevators_outage-05-21.csv", "elevators_outage.csv"


@pytest.mark.parametrize(
    "nights", [[[LONG]], [[LONG, SHORT]], [[SHORT, LONG]], [[LONG], [SHORT]], [[SHORT], [LONG]]]
)
def test_the_elevator_exports_load_as_4359_events(night, shared_data, nights):
    columns = {
        "asset_id": "elevator",
        "kind": "reason",
        "started_at": "out_of_service",
        "restored_at": "first_missed",
    }
    for files in nights:
        events = night(Source(path=files, columns=columns), base=shared_data / "logs/elevators")["events"]
    assert (events.height, events["restored_at"].null_count()) == (4359, 8)


def test_the_excavator_log_keeps_its_repeated_rows(night, shared_data):
    assert night("excavators.csv", base=shared_data / "logs/excavators")["events"].height == 5485
