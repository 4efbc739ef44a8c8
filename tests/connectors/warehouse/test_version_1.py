"""A warehouse of the first format version opens whole, for ever."""

import lzma

import duckdb
import pytest

from connectors.warehouse.schema import MIGRATIONS, program_version
from tests.connectors.warehouse.version_1.make import FIXTURE, night
from tests.support import Results

SHAPE = """
SELECT schema_name, table_name, column_index, column_name, data_type, is_nullable, column_default
FROM duckdb_columns() WHERE NOT internal
"""
KEPT = {
    "runs": "*",
    "decisions": "*",
    "indicators_history": "*",
    "forecasts_history": "*",
    "recommendations_history": "*",
    "events": "* EXCLUDE (event_no, source, source_row)",
}


@pytest.fixture
def stored(tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out/fieldrel.duckdb").write_bytes(lzma.decompress(FIXTURE.read_bytes()))
    return Results(tmp_path / "out")


def test_the_scripts_of_version_1_still_create_what_users_have(stored):
    with duckdb.connect() as fresh:
        for script in sorted(MIGRATIONS.glob("0001_*.sql")):
            fresh.execute(script.read_text(encoding="utf-8"))
        changed = set(fresh.execute(SHAPE).fetchall()) ^ set(stored.frame(SHAPE).rows())
    assert not changed, "A released version never changes: put this in a migration with a new number."


@pytest.mark.slow
def test_rows_history_and_decisions_survive_a_new_run(stored, tmp_path):
    before = {table: stored.frame(f"SELECT {columns} FROM {table}") for table, columns in KEPT.items()}
    after = night(tmp_path, range(200, 450, 5))
    for table, rows in before.items():
        assert rows.height
        assert set(rows.rows()) <= set(after.frame(f"FROM {table}").select(rows.columns).rows()), table
    assert (after.result.status, after.result.fleet.failures) == ("ok", 90)
    assert after.frame("FROM recommendations WHERE decision = 'accepted'").height == 1
    assert after.frame("SELECT max(version) FROM schema_version").item() == program_version()
