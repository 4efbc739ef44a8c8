"""A source that is down or held back: the run goes on, and the unseen days count for nothing."""

import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

import pytest

from connectors.errors import InputError, TransientError
from pipelines.ingest import sources
from pipelines.stages.exposure import exposure
from pipelines.stages.ingest import ingest
from tests.support import run_plant

pytestmark = pytest.mark.slow

TWO = '[[source]]\npath = "north/*.csv"\n[[source]]\npath = "south.csv"\n'
DATABASE = """
[[source]]
name = "cmms"
url = "sqlite:///cmms.db"
query = "SELECT * FROM work"
watermark = "started_at"
"""


@pytest.fixture(autouse=True)
def no_waiting(monkeypatch):
    monkeypatch.setattr(sources, "RETRY_WAITS_S", (0,))


def day(n):
    return date(2024, 1, 1) + timedelta(days=n)


def midnight(n):
    return datetime(2024, 1, 1, tzinfo=UTC) + timedelta(days=n)


def log(site, days, header="asset_id,asset_type,started_at,kind", more=""):
    return "\n".join([header, *(f"{site}{n % 2},{site},{day(n)},failure{more}" for n in days)])


def night(folder, files, settings=TWO, **options):
    return run_plant(folder, files, settings, **{"stages": [ingest, exposure]} | options)


def ends(results):
    rows = results.frame("SELECT asset_id, watched_to, end_basis, out_of_sight FROM asset_windows").rows()
    return {asset: tuple(rest) for asset, *rest in rows}


def statuses(results):
    return dict(results.frame("SELECT source, status FROM sources").rows())


@pytest.fixture
def first(tmp_path):
    return night(
        tmp_path, {"north/log.csv": log("N", range(0, 90, 3)), "south.csv": log("S", range(0, 100, 3))}
    )


def test_the_windows_of_a_lost_share_end_where_it_was_last_seen(tmp_path, first):
    shutil.rmtree(tmp_path / "plant/north")
    for last in (300, 330):
        down = night(tmp_path, {"south.csv": log("S", range(0, last + 1, 3))})
        assert (down.result.status, statuses(down)) == ("partial", {"log.csv": "down", "south.csv": "read"})
        assert ends(down)["N1"] == (midnight(99), "as_of", True)
        assert ends(down)["S1"] == (midnight(last), "as_of", False)
    back = night(tmp_path, {"north/log.csv": log("N", range(0, 330, 3))})
    assert (back.result.status, ends(back)["N1"]) == ("ok", (midnight(330), "as_of", False))


def test_assets_that_never_failed_go_with_their_peers_also_as_of_now(tmp_path):
    files = {"north/log.csv": log("N", range(9)), "south.csv": log("S", range(9))}
    files["assets.csv"] = "asset_id,asset_type\nN9,N\nS9,S\n"
    settings = TWO + '[[source]]\npath = "assets.csv"\n'
    seen = night(tmp_path, files, settings, as_of=day(20))
    (tmp_path / "plant/north/log.csv").unlink()
    down = night(tmp_path, {}, settings, as_of="now")
    assert (ends(down)["N9"][0], ends(down)["S9"][0]) == (seen.result.as_of, down.result.as_of)


@pytest.mark.parametrize(
    ("other", "status"), [(log("S", range(30)), "down"), (log("S", range(30, 60)), "stored")]
)
def test_a_file_gone_from_a_folder_is_down_unless_later_ones_follow_it(tmp_path, other, status):
    settings = '[[source]]\npath = "logs"\n'
    night(tmp_path, {"logs/a.csv": log("N", range(30)), "logs/b.csv": other}, settings)
    (tmp_path / "plant/logs/a.csv").unlink()
    assert statuses(night(tmp_path, {}, settings))["a.csv"] == status


@pytest.mark.parametrize(
    ("changed", "words"),
    [
        ("", "fell from 30 to 0"),
        (log("N", []), "fell from 30 to 0"),
        (log("N", range(0, 30, 3)), "fell from 30 to 10"),
        (log("N", range(75, 90, 3)), "fell from 30 to 5"),
        (log("N", range(0, 200, 3)).replace(",kind", "").replace(",failure", ""), "gone: kind"),
        (
            log("N", range(0, 200, 3), "asset_id,asset_type,started_at,kind,component", ",seal"),
            "new: component",
        ),
        ("colour,taste\nred,sweet\n", "gone: asset_id"),
    ],
    ids=["empty", "header", "cut short", "tail", "lost column", "new column", "another table"],
)
def test_a_sudden_change_is_held_back(tmp_path, first, changed, words):
    held = night(tmp_path, {"north/log.csv": changed, "south.csv": log("S", range(0, 301, 3))})
    assert (held.result.status, statuses(held)["log.csv"]) == ("partial", "held_back")
    assert words in held.one("FROM data_notes WHERE code = 'held_back'")["message"]
    assert ends(held)["N0"] == (midnight(99), "as_of", True)
    assert held.one("SELECT count(*) AS n FROM events WHERE asset_type = 'N'") == {"n": 30}


def test_a_confirmed_change_stays_accepted(tmp_path, first):
    files = {"north/log.csv": log("N", range(0, 99, 3)).replace(",kind", "").replace(",failure", "")}
    assert night(tmp_path, files, confirm=["log.csv"]).result.status == "ok"
    assert night(tmp_path, {}).result.status == "ok"


@pytest.mark.parametrize(
    "changed",
    [log("N", range(84, 99, 3)), log("N", range(0, 99, 3), "asset_id,asset_type,started_at,kind,zzz", ",1")],
    ids=["rolls on", "unread column"],
)
def test_an_ordinary_change_is_not_held_back(tmp_path, first, changed):
    assert night(tmp_path, {"north/log.csv": changed}).result.status == "ok"


def test_a_path_that_never_worked_stops_the_run(tmp_path, first):
    with pytest.raises(InputError, match="No file matches"):
        night(tmp_path, {}, TWO.replace("north", "nroth"))


def change(folder, script):
    (folder / "plant").mkdir(exist_ok=True)
    with closing(sqlite3.connect(folder / "plant/cmms.db")) as database:
        database.executescript(script)


@pytest.fixture
def cmms(tmp_path):
    rows = ", ".join(f"('P1', '{day(n)}')" for n in range(20))
    change(tmp_path, f"CREATE TABLE work (asset_id, started_at); INSERT INTO work VALUES {rows}")
    return night(tmp_path, {}, DATABASE)


def test_a_database_that_is_down_keeps_its_rows_and_its_copy(tmp_path, cmms):
    copy = cmms.rows("FROM store.copies")
    (tmp_path / "plant/cmms.db").unlink()
    down = night(tmp_path, {}, DATABASE, as_of=day(200))
    assert (statuses(down), ends(down)) == ({"cmms": "down"}, {"P1": (midnight(19), "as_of", True)})
    assert down.rows("FROM store.copies") == copy != []
    with pytest.raises(InputError, match="no such database"):
        night(tmp_path, {}, DATABASE.replace("cmms.db", "typo.db"))


def test_a_query_that_gives_nothing_is_held_back_until_confirmed(tmp_path, cmms):
    change(tmp_path, "DELETE FROM work")
    assert statuses(night(tmp_path, {}, DATABASE)) == {"cmms": "held_back"}
    assert night(tmp_path, {}, DATABASE, confirm=["cmms"]).result.status == "ok"
    again = night(tmp_path, {}, DATABASE)
    assert (again.result.status, again.frame("FROM events").height) == ("ok", 20)


def test_a_source_is_not_down_while_the_run_has_tries_left(tmp_path, first):
    def early_try(run):
        return ingest(replace(run, last_try=False))

    (tmp_path / "plant/south.csv").unlink()
    with pytest.raises(TransientError, match=r"south\.csv"):
        night(tmp_path, {}, stages=[early_try])


@pytest.mark.parametrize("unseen_days", [20, 400])
def test_forecasts_keep_the_rate_that_was_seen(tmp_path, unseen_days):
    files = {"north/log.csv": log("N", range(0, 601, 3)), "south.csv": log("S", range(0, 601, 3))}
    night(tmp_path, files)
    shutil.rmtree(tmp_path / "plant/north")
    down = night(tmp_path, {"south.csv": log("S", range(0, 601 + unseen_days, 3))}, stages=None)
    north = "level = 'type' AND asset_type = 'N'"
    assert down.one(f"FROM indicators WHERE {north}")["exposure"] == 2 * 600 * 24
    ahead = down.one(f"FROM forecasts WHERE {north} AND horizon_days = 30")
    assert ahead["expected"] == pytest.approx(10, rel=0.1)
    assert "A source was down" in down.result.page.read_text(encoding="utf-8")
