"""Thirty nights of a changing log end with the same tables as one load of its final truth."""

import random
from datetime import datetime, timedelta

import polars as pl
import pytest
from polars.testing import assert_frame_equal

from tests.support import run_plant

pytestmark = pytest.mark.slow

START = datetime(2025, 1, 1)
HISTORY_DAYS, WINDOW_DAYS, EDITED_DAYS = 20, 14, 6
ASSETS = [f"P{n}" for n in range(8)]
COLUMNS = ["event_id", "asset_id", "component", "kind", "started_at", "restored_at", "cost"]
WITH_IDS = pytest.mark.parametrize("ids", [True, False], ids=["ids", "no ids"])


def nights(seed, mends):
    """Each night's time and whole log. Orders close, get their cost and are entered late; and `mends`."""
    rng = random.Random(seed)
    orders, number = [], 5000
    for day in range(1, HISTORY_DAYS + 30):
        now = START + timedelta(days=day)
        for late in [0] * rng.randint(3, 6) + [rng.randint(1, 4)]:
            number += rng.randint(1, 4)
            start = now - timedelta(days=late, minutes=rng.randint(1, 1440))
            what = rng.choice(ASSETS), rng.choice(["seal", "motor"]), rng.choice(["failure", "preventive"])
            orders.append(dict(zip(COLUMNS, [f"WO{number}", *what, start, None, None], strict=True)))
        for order in orders:
            order.setdefault("changed", now)
        recent = [order for order in orders if order["started_at"] > now - timedelta(days=EDITED_DAYS)]
        for order in recent:
            end = order["started_at"] + timedelta(minutes=rng.randint(30, 900))
            if order["restored_at"] is None and end < now and rng.random() < 0.8:
                order.update(restored_at=end, changed=now)
        for order in rng.sample(recent, 3):
            order.update(cost=rng.randint(100, 90_000) / 100, changed=now)
        settled = [order for order in recent if order["started_at"] < now - timedelta(days=3)]
        if day > HISTORY_DAYS and mends:
            order, mend = rng.choice(settled), mends[day % len(mends)]
            if mend == "deleted":
                orders.remove(order)
            earlier = order["started_at"] - timedelta(minutes=rng.randint(5, 600))
            values = {"started_at": earlier, "asset_id": rng.choice(ASSETS), "kind": "defect"}
            order.update({mend: values[mend]} if mend in values else {}, changed=now)
        if day >= HISTORY_DAYS:
            yield now, rng.sample(orders, len(orders))


def window(orders, now):
    """What a rolling export holds. The first is the whole history."""
    if now == START + timedelta(days=HISTORY_DAYS):
        return orders
    return [order for order in orders if order["started_at"] >= now - timedelta(days=WINDOW_DAYS)]


def columns(ids):
    return COLUMNS if ids else COLUMNS[1:]


def as_csv(orders, ids):
    return (
        pl.DataFrame(orders, infer_schema_length=None).select(columns(ids)).write_csv(datetime_format="%F %T")
    )


def assert_same_as_one_load(folder, settings, orders, ids):
    nightly = run_plant(folder, {}, settings)
    once = run_plant(folder / "once", {"log.csv": as_csv(orders, ids)})
    assert nightly.rows("FROM runs WHERE status <> 'ok'") == []
    assert once.one("SELECT count(*) AS n FROM events")["n"] == len(orders)
    # These tell where rows came from, which is all that may differ.
    provenance = {"main.sources", "main.data_notes", "main.rejected_rows"}
    names = [name for name in once.tables() if not name.startswith("store.") and name not in provenance]
    assert {"main.events", "main.indicators"} <= set(names)
    for name in names:
        facts = f"SELECT COLUMNS(lambda c: c NOT SIMILAR TO '.*(run_id|source|source_row)') FROM {name}"
        assert_frame_equal(*(results.frame(f"{facts} ORDER BY ALL") for results in (nightly, once)))


EVERY_MEND = ["deleted", "started_at", "asset_id", "kind"]


@WITH_IDS
@pytest.mark.parametrize("cut", [lambda orders, now: orders, window], ids=["whole", "rolling"])
def test_one_file_written_anew_each_night(tmp_path, load, cut, ids):
    settings = "[[source]]\npath = 'log.csv'"
    for now, orders in nights(1, EVERY_MEND):
        load(settings, {"log.csv": as_csv(cut(orders, now), ids)})
    assert_same_as_one_load(tmp_path, settings, orders, ids)


@WITH_IDS
def test_a_new_overlapping_file_each_night(tmp_path, load, ids):
    """Files never delete each other's rows, so only what keeps a record's identity is mended."""
    settings = "[[source]]\npath = 'logs'"
    for now, orders in nights(2, ["started_at", "kind"] if ids else []):
        load(settings, {f"logs/{now:%d.%m.%Y}.csv": as_csv(window(orders, now), ids)})
    assert_same_as_one_load(tmp_path, settings, orders, ids)


@pytest.mark.parametrize(
    ("database", "watermark", "ids"),
    [
        ("sqlite", "changed", False),
        ("postgres", "started_at", False),
        ("postgres", "changed", True),
        ("sqlite", "started_at", True),
    ],
    indirect=["database"],
)
def test_a_database_with_a_watermark(tmp_path, load, database, watermark, ids):
    """A time of change needs no look-back. With the start as watermark, the database also purges itself."""
    database.execute(
        """CREATE TABLE events (event_id text, asset_id text, component text, kind text,
        started_at timestamp, restored_at timestamp, cost numeric(9, 2), changed timestamp)"""
    )
    names = [*COLUMNS, "changed"]
    query = f"SELECT {', '.join(dict.fromkeys([*columns(ids), watermark]))} FROM events"
    days = 0 if watermark == "changed" else EDITED_DAYS + 1
    settings = database.source(query, f"watermark = '{watermark}'\nlook_back_days = {days}")
    said = []
    for now, orders in nights(3, EVERY_MEND):
        held = orders if watermark == "changed" else window(orders, now)
        rows = [{name: order[name] and str(order[name]) for name in names} for order in held]
        database.execute("DELETE FROM events")
        database.execute(f"INSERT INTO events VALUES (:{', :'.join(names)})", *rows)
        load(settings, progress=lambda stage, summary: said.append(summary))
    assert "needed no fetching" in said[-1].text
    assert_same_as_one_load(tmp_path, settings, orders, ids)
