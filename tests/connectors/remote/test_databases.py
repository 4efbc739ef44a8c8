from datetime import UTC, datetime, timedelta

import pytest

from connectors.errors import InputError, TransientError
from connectors.remote import queries
from tests.connectors.remote.servers import closed_port

FACTS = "SELECT * EXCLUDE (source, source_row) FROM events ORDER BY event_no"
WATERMARK = 'watermark = "changed"\nlook_back_days = 3'


def day(n):
    return f"{datetime(2025, 1, 1, 8) + timedelta(days=n)}"


@pytest.fixture
def plant(database):
    database.execute(
        """CREATE TABLE events
        (event_id int, asset_id text, started_at timestamp, cost float, changed timestamp)"""
    )
    rows = [{"n": 100 + 3 * n, "asset": f"00{n % 4}", "day": day(n)} for n in range(40)]
    database.execute("INSERT INTO events VALUES (:n, :asset, :day, 1.234, :day)", *rows)
    return database


def costs(results):
    return results.frame("SELECT cost FROM events ORDER BY started_at")["cost"].to_list()


def test_a_query_read_in_chunks_gives_what_a_file_does(plant, load, tmp_path, monkeypatch):
    monkeypatch.setattr(queries, "CHUNK_ROWS", 7)
    query = "SELECT * FROM events WHERE asset_id LIKE '0%' AND asset_id <> ' :x'; -- all"
    lines = [f"{100 + 3 * n},00{n % 4},{day(n)},1.2340" for n in range(40)]
    log = "\n".join(["event_id,asset_id,started_at,cost", *lines])
    expected = load("[[source]]\npath = 'log.csv'", {"log.csv": log}, out=tmp_path / "file").rows(FACTS)
    assert len(expected) == 40
    assert load(plant.source(query)).rows(FACTS) == expected
    assert load(plant.source(query, WATERMARK)).rows(FACTS) == expected


def test_a_watermark_fetches_changes_and_looks_back(plant, load):
    settings, said = plant.source(more=WATERMARK), []
    load(settings)
    plant.execute(f"UPDATE events SET cost = 5, changed = '{day(41)}' WHERE event_id = 115")
    plant.execute("UPDATE events SET cost = 6 WHERE event_id IN (130, 214)")
    plant.execute("DELETE FROM events WHERE event_id = 160")
    plant.execute(f"INSERT INTO events VALUES (300, '001', '{day(25.5)}', 7, '{day(25.5)}')")
    expected = {n: 1.234 for n in range(40) if n != 20} | {5: 5, 38: 6, 25.5: 7}
    results = load(settings, progress=lambda stage, summary: said.append(summary))
    # Day 10's edit moved no watermark and is before the look-back, so it takes a whole reading.
    assert costs(results) == [expected[n] for n in sorted(expected)]
    assert "34 rows needed no fetching" in said[-1].text
    assert costs(load(settings, forget=[results.one("FROM sources")["source"]]))[10] == 6


def test_a_query_that_loses_rows_is_held_back_until_confirmed(plant, load):
    named = f'name = "cmms"\n{WATERMARK}'
    load(plant.source(more=named))
    narrower = plant.source("SELECT * FROM events WHERE asset_id <> '001'", named)
    assert load(narrower).one("FROM sources")["status"] == "held_back"
    assert len(costs(load(narrower, confirm=["cmms"]))) == 30


def test_an_emptied_table_and_a_renamed_source_lose_and_double_nothing(plant, load):
    load(plant.source())
    plant.execute("UPDATE events SET cost = 2")
    renamed = plant.source(more='name = "cmms"')
    assert load(renamed).one("SELECT source, rows_loaded FROM sources") == {
        "source": "cmms",
        "rows_loaded": 40,
    }
    plant.execute("DELETE FROM events")
    results = load(renamed)
    assert costs(results) == [2] * 40
    assert "fell from 40 to 0" in results.one("FROM data_notes WHERE code = 'held_back'")["message"]


def test_two_queries_of_one_table_keep_their_own_rows(plant, load):
    halves = [plant.source(f"SELECT * FROM events WHERE event_id % 2 = {n}", WATERMARK) for n in (0, 1)]
    load(halves[0])
    assert [row["rows_loaded"] for row in load("".join(halves)).rows("FROM sources")] == [20, 20]


@pytest.mark.parametrize(
    ("query", "more", "words"),
    [
        ("SELECT * FROM evnts", "", "query failed.*evnts"),
        ("DELETE FROM events RETURNING *", "", "query failed"),
        ("SELECT * FROM events", 'watermark = "edited"', "no column.*changed"),
        ("SELECT * FROM events", 'watermark = "event_id"\nlook_back_days = 2', "needs dates"),
        ("SELECT * FROM events", "look_back_days = 2", "needs a watermark"),
        ("SELECT * FROM events", 'paging = "page"', "setting of a web API"),
        ("SELECT * FROM events", 'path = "a.csv"', "both a path and a url"),
        ("", "", "needs a query"),
    ],
)
def test_mistakes_are_named_and_change_nothing(plant, load, query, more, words):
    with pytest.raises(InputError, match=words):
        load(plant.source(query, more))
    assert plant.execute("SELECT count(*) FROM events") == [(40,)]


def test_a_missing_sqlite_file_is_not_created(sqlite, load, tmp_path):
    with pytest.raises(InputError, match="no such database file"):
        load(sqlite.source())
    assert not (tmp_path / "plant/cmms.db").exists()


def test_a_locked_or_stopped_database_is_transient(sqlite, load):
    sqlite.execute("CREATE TABLE events (asset_id)")
    with sqlite.engine.connect() as writer:
        writer.exec_driver_sql("BEGIN EXCLUSIVE")
        with pytest.raises(TransientError, match="locked"):
            load(sqlite.source(more="timeout_s = 0.05"))
    with closed_port() as port, pytest.raises(TransientError, match="cannot be reached"):
        load(f"[[source]]\nurl = 'postgresql://u@127.0.0.1:{port}/d'\nquery = 'SELECT 1'")


@pytest.mark.slow
def test_postgresql_types_keep_their_meaning(postgres, load):
    query = """SELECT 'насос 1' AS asset_id, timestamptz '2025-03-04 10:00+02' AS started_at,
        interval '1 day 2 hours 30 minutes' AS downtime_h, 1234.500::numeric AS cost,
        'infinity'::timestamp AS restored_at"""
    results = load('timezone = "Europe/Paris"\n' + postgres.source(query))
    row = results.one("SELECT asset_id, started_at, downtime_h, cost FROM events")
    assert tuple(row.values()) == ("насос 1", datetime(2025, 3, 4, 8, tzinfo=UTC), 26.5, 1234.5)


@pytest.mark.slow
def test_postgresql_tells_a_slow_query_from_a_wrong_password(postgres, load, monkeypatch):
    with pytest.raises(TransientError, match="did not finish"):
        load(postgres.source("SELECT pg_sleep(30)", "timeout_s = 1"))
    monkeypatch.setenv("PLANT_PASSWORD", "mistaken")
    with pytest.raises(InputError, match="refused the connection"):
        load(postgres.source("SELECT 1"))
