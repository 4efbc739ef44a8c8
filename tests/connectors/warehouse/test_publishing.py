"""The lock, the swap and the version check, as a run meets them."""

import shutil
from pathlib import Path

import duckdb
import pytest

from connectors.errors import InputError
from connectors.warehouse import schema
from connectors.warehouse.lock import locked
from connectors.warehouse.sandbox import open_sandbox
from pipelines.run import StageSummary
from tests.support import Results, fieldrel, run_plant


def write_page(run):
    run.site.mkdir()
    (run.site / "index.html").write_text(f'<meta name="run-id" content="{run.run_id}">')
    return StageSummary("written")


def run(folder, *more_stages):
    return run_plant(folder, {}, stages=[write_page, *more_stages]).result


def run_ids(folder):
    return Results(folder / "out").frame("SELECT run_id FROM runs ORDER BY started_at").to_series().to_list()


def contents(result):
    return result.database.read_bytes(), result.page.read_bytes()


@pytest.fixture
def first(tmp_path):
    return run(tmp_path)


def test_a_second_run_swaps_in_both_the_warehouse_and_the_site(tmp_path, first):
    first.database.chmod(0o600)
    stale = first.page.with_name("stale.html")
    stale.touch()
    second = run(tmp_path)
    assert run_ids(tmp_path) == [first.run_id, second.run_id]
    assert second.run_id in second.page.read_text()
    assert not stale.exists()
    assert second.database.stat().st_mode & 0o777 == 0o600


def test_a_locked_folder_turns_a_run_away_and_names_its_holder(tmp_path, first):
    before = contents(first)
    with locked(tmp_path / "out", "tonight"):
        done = fieldrel("run", "plant", "--out", "out", cwd=tmp_path)
    assert done.returncode == 1
    assert "in use by run tonight" in done.stderr
    assert contents(first) == before
    assert run(tmp_path).status == "ok"


@pytest.mark.slow
def test_an_analysts_open_connection_blocks_neither_a_run_nor_a_query(tmp_path, first):
    (tmp_path / "plant/log.csv").write_text("asset_id,started_at\nP1,2025-01-05\nP1,2025-01-20\n")
    with duckdb.connect(first.database) as analyst:
        analyst.execute("CREATE TABLE scratch AS SELECT 1").fetchall()
        query = fieldrel("sql", "SELECT run_id FROM runs", "--out", "out", cwd=tmp_path)
        assert first.run_id in query.stdout
        done = fieldrel("run", "plant", "--out", "out", cwd=tmp_path)
        assert done.returncode == 0, done.stderr
        assert analyst.execute("SELECT count(*) FROM runs").fetchall() == [(1,)]
    assert len(run_ids(tmp_path)) == 2


@pytest.mark.parametrize("error", [RuntimeError, KeyboardInterrupt])
def test_a_run_that_fails_leaves_the_last_results(tmp_path, first, error):
    def fail(run):
        raise error("halfway")

    before = contents(first)
    with pytest.raises(error):
        run(tmp_path, fail)
    assert contents(first) == before
    assert "halfway" in (tmp_path / "out/runs.log").read_text()


def test_a_swap_that_was_cut_short_is_finished_by_the_next_run(tmp_path, first, monkeypatch):
    def die(path, target):
        raise OSError("power cut")

    with monkeypatch.context() as patch, pytest.raises(OSError, match="power cut"):
        patch.setattr(Path, "replace", die)
        run(tmp_path)
    assert run_ids(tmp_path) == [first.run_id]
    third = run(tmp_path)
    assert len(run_ids(tmp_path)) == 3
    assert third.run_id in third.page.read_text()


def make_newer(database):
    with duckdb.connect(database) as connection:
        connection.execute(f"INSERT INTO schema_version VALUES ({schema.program_version() + 1})").fetchall()


def make_foreign(database):
    database.unlink()
    with duckdb.connect(database) as connection:
        connection.execute("CREATE TABLE payroll AS SELECT 1").fetchall()


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (make_newer, "newer than this program's"),
        (make_foreign, "not made by fieldrel"),
        (lambda database: database.write_text("notes"), "not a DuckDB database"),
        (lambda database: database.write_bytes(database.read_bytes()[:5000]), "damaged"),
    ],
)
def test_a_warehouse_that_cannot_be_used_is_refused_untouched(tmp_path, first, spoil, message):
    spoil(first.database)
    before = contents(first)
    with pytest.raises(InputError, match=message):
        run(tmp_path)
    with pytest.raises(InputError, match=message), open_sandbox(first.database):
        pass
    assert contents(first) == before


def test_an_older_warehouse_is_migrated_once_and_keeps_its_history(tmp_path, first, monkeypatch):
    scripts = shutil.copytree(schema.MIGRATIONS, tmp_path / "migrations")
    newer = schema.program_version() + 1
    (scripts / f"{newer:04}_crew.sql").write_text("ALTER TABLE events ADD COLUMN crew VARCHAR;")
    monkeypatch.setattr(schema, "MIGRATIONS", scripts)
    later = [run(tmp_path).run_id, run(tmp_path).run_id]
    results = Results(tmp_path / "out")
    assert run_ids(tmp_path) == [first.run_id, *later]
    assert "crew" in results.frame("FROM events").columns
    assert results.one("SELECT max(version) AS version FROM schema_version") == {"version": newer}


def test_someone_elses_dashboard_folder_is_not_replaced(tmp_path):
    theirs = tmp_path / "out/dashboard/index.html"
    theirs.parent.mkdir(parents=True)
    theirs.write_text("ours")
    with pytest.raises(InputError, match="did not make this"):
        run(tmp_path)
    assert theirs.read_text() == "ours"


def test_every_table_and_column_has_a_comment(tmp_path, first):
    bare = Results(tmp_path / "out").rows("""
        SELECT table_name, NULL AS column_name FROM duckdb_tables() WHERE comment IS NULL
        UNION ALL SELECT table_name, column_name FROM duckdb_columns() WHERE NOT internal AND comment IS NULL
    """)
    assert bare == []
