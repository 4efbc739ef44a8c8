"""Whole runs on published logs, against counts and durations taken from the files themselves."""

import csv
import re
from collections import defaultdict
from datetime import datetime, timedelta
from statistics import mean

import pytest

from tests.support import Results, fieldrel, run_plant

HOUR = timedelta(hours=1)
LONGER, SHORTER = "elevators_outage-05-21.csv", "elevators_outage.csv"
ELEVATORS = """
timezone = "America/New_York"

[[source]]
table = "events"
path = "elevators_outage*.csv"
[source.columns]
asset_id = "elevator"
kind = "reason"
started_at = "out_of_service"
restored_at = "first_missed"
[source.kinds]
failure = ["Under Investigation", "*repair*"]
other = ["*rehabilitation", "Weather Related"]

[[source]]
table = "assets"
path = "elevators_elevator.csv"
[source.columns]
asset_id = "mta_id"
site = "station"
"""


@pytest.mark.slow
def test_excavators_need_no_settings(shared_data, tmp_path):
    done = fieldrel("run", shared_data / "logs/excavators/excavators.csv", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    results = Results(tmp_path / "fieldrel-out")
    run = results.one("FROM runs")
    assert run["rows_read"] == run["rows_loaded"] + run["rows_merged"] + run["rows_rejected"] == 5485
    failures = results.frame("SELECT asset_id, count(*) FROM events WHERE kind = 'failure' GROUP BY 1")
    assert dict(failures.rows()) == {"A": 149, "B": 975, "C": 896, "D": 2304, "E": 892}
    assert results.one("FROM asset_windows WHERE asset_id = 'B'")["watched_to"].year <= 2005
    last = results.one("SELECT max(month) AS month FROM asset_months WHERE asset_id = 'B' AND exposure > 0")
    assert last["month"].year <= 2005
    assert results.frame("SELECT DISTINCT mttr_h, availability FROM indicators").rows() == [(None, None)]

    def text(page):
        html = (results.out / "dashboard" / page).read_text(encoding="utf-8")
        return " ".join(re.sub("<[^>]*>", " ", html).split())

    counted = results.one("FROM indicators WHERE level = 'fleet'")["failures"]
    assert f"Failures {counted:,}" in text("index.html")
    assert "(MTTR) unknown" in text("index.html")
    assert "5,485" in text("quality.html")
    assert re.search(r"presumed out of service[^.]* B \(", text("quality.html"))


@pytest.fixture(scope="module")
def run_lifts(shared_data, tmp_path_factory):
    def run(*exports):
        names = ("elevators_elevator.csv", *exports)
        files = {name: (shared_data / "logs/elevators" / name).read_bytes() for name in names}
        return run_plant(tmp_path_factory.mktemp("lifts"), files, ELEVATORS)

    return run


@pytest.fixture(scope="module")
def lifts(run_lifts):
    return run_lifts(LONGER)


@pytest.mark.slow
def test_the_shorter_export_of_the_elevators_changes_nothing(run_lifts, lifts):
    both = run_lifts(LONGER, SHORTER)
    assert both.result.rows_merged == 2034
    assert both.frame("FROM events").height == lifts.frame("FROM events").height == 4359
    assert both.rows("FROM indicators ORDER BY ALL") == lifts.rows("FROM indicators ORDER BY ALL")


@pytest.mark.slow
def test_no_lift_is_presumed_out_of_service(lifts):
    windows = lifts.frame("SELECT start_basis, end_basis, count(*) FROM asset_windows GROUP BY ALL")
    assert windows.rows() == [("log_start", "as_of", 281)]


@pytest.mark.slow
def test_each_lift_has_the_mttr_and_availability_of_its_own_outages(shared_data, lifts):
    start, end = lifts.frame("SELECT DISTINCT watched_from, watched_to FROM asset_windows").row(0)
    outages = defaultdict(list)
    with (shared_data / "logs/elevators" / LONGER).open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            began = datetime.fromisoformat(row["out_of_service"])
            ended = datetime.fromisoformat(row["first_missed"]) if row["first_missed"] else None
            failure = bool(re.search("Repair|Investigation", row["reason"]))
            outages[row["elevator"]].append((began, ended, failure))

    def hours_down(spans):
        total, reached = 0.0, start
        for began, ended, _ in sorted(spans, key=lambda span: span[0]):
            until = max(reached, min(ended or end, end))
            total += max(0.0, (until - max(began, reached)) / HOUR)
            reached = until
        return total

    rows = lifts.rows("FROM indicators WHERE level = 'asset'")
    assert len(rows) == 281
    for row in rows:
        own = outages[row["asset_id"]]
        repairs = [span for span in own if span[2]]
        finished = [(ended - began) / HOUR for began, ended, _ in repairs if ended and began >= start]
        assert row["mttr_h"] == (pytest.approx(mean(finished)) if finished else None), row["asset_id"]
        # Planned work with no end has an unknown duration; a repair with none is still going on.
        uptime = (end - start) / HOUR - hours_down([span for span in own if span[1] or span[2]])
        assert row["availability"] == pytest.approx(uptime / (uptime + hours_down(repairs))), row["asset_id"]
