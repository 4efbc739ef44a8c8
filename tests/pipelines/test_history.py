"""History, the file and the log of failures all stop growing."""

from datetime import UTC, datetime, timedelta

import pytest

from connectors.warehouse import compaction
from connectors.warehouse.compaction import compact, is_wasteful
from connectors.warehouse.reader import open_reader
from connectors.warehouse.schema import migrate
from connectors.warehouse.writer import open_writer
from pipelines.output import run_log
from pipelines.output.history import trim_history
from pipelines.run import Run
from pipelines.settings import Settings

NIGHTS = """
INSERT INTO runs
SELECT n, TIMESTAMPTZ '2025-01-01' + to_days(n::INT), NULL, 'ok', 0, 0, 0, 0, 'UTC', 'en', true, '0'
FROM range(100) AS nights (n);
INSERT INTO indicators_history (run_id, level, unit, failures, exposure)
SELECT run_id, unnest(['fleet', 'asset']), 'h', 0, 0 FROM runs
"""


@pytest.mark.parametrize(
    ("today", "fleet", "asset"),
    [(100, list(range(40, 100)), [59, 90, *range(95, 100)]), (1000, [99], [99])],
    ids=["nightly", "after a long pause"],
)
def test_old_runs_are_thinned_to_one_a_month_and_then_dropped(tmp_path, today, fleet, asset):
    now = datetime(2025, 1, 1, tzinfo=UTC) + timedelta(days=today)
    run = Run("tonight", now, Settings(history_days=60, history_detail_days=5), tmp_path / "w", tmp_path)
    with open_writer(run.database) as writer:
        migrate(writer.connection)
        writer.connection.execute(NIGHTS)
        trim_history(writer, run)
        kept = writer.frame(
            "SELECT level, list(run_id::INT ORDER BY run_id::INT) FROM indicators_history GROUP BY 1"
        )
    assert dict(kept.rows()) == {"fleet": fleet, "asset": asset}


def test_compacting_frees_deleted_rows_and_keeps_order_and_comments(tmp_path, monkeypatch):
    monkeypatch.setattr(compaction, "SMALLEST_BYTES", 0)
    database = tmp_path / "it's.duckdb"
    with open_writer(database) as writer:
        writer.connection.execute(
            "CREATE TABLE t AS SELECT range AS n, hash(range) AS noise FROM range(600000)"
        )
        writer.connection.execute("COMMENT ON TABLE t IS 'table'; COMMENT ON COLUMN t.n IS 'column'")
    with open_writer(database) as writer:
        writer.connection.execute("DELETE FROM t WHERE n % 10 > 0")
    before = database.stat().st_size
    assert is_wasteful(database)
    compact(database)
    assert not is_wasteful(database)
    assert database.stat().st_size < before / 3
    assert list(tmp_path.iterdir()) == [database]
    with open_reader(database) as reader:
        assert reader.frame("SELECT n FROM t ORDER BY rowid")["n"].to_list() == list(range(0, 600000, 10))
        assert reader.frame("SELECT comment FROM duckdb_tables()").item() == "table"
        assert reader.frame("SELECT comment FROM duckdb_columns() WHERE column_name = 'n'").item() == "column"


def test_the_log_of_failures_keeps_its_latest_entries(tmp_path, monkeypatch):
    monkeypatch.setattr(run_log, "MOST_BYTES", 5000)
    for night in range(100):
        with pytest.raises(RuntimeError), run_log.logging_failure(tmp_path / "runs.log", f"r{night}"):
            raise RuntimeError("x" * 100)
    assert sum(file.stat().st_size for file in tmp_path.iterdir()) < 14000
    assert "run r99 failed" in (tmp_path / "runs.log").read_text()


@pytest.mark.parametrize("opened", [open_reader, open_writer])
def test_no_connection_draws_a_progress_bar(tmp_path, opened):
    with open_writer(tmp_path / "w"):
        pass
    with opened(tmp_path / "w") as warehouse:
        assert warehouse.frame("SELECT current_setting('enable_progress_bar')").item() is False
