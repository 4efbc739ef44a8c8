"""The forecast tables of whole runs: sums, reasons, leaks and scores."""

from datetime import UTC, date, datetime, timedelta

import polars as pl
import pytest

from data_samples.simulator import AssetType, Component, Constant, Flow, Plant, fleet, simulate
from pipelines.stages.estimate import estimate
from pipelines.stages.exposure import exposure
from pipelines.stages.forecast import forecast
from pipelines.stages.ingest import ingest
from pipelines.stages.publish import publish
from tests.support import run_plant

STAGES = [ingest, exposure, forecast, publish]
CUT, END = datetime(2024, 1, 1, tzinfo=UTC), date(2025, 1, 1)
FIGURES = "level, asset_type, horizon_days, model, expected, lo80, hi80, lo95, hi95, flat_expected"


def csv(rows):
    return rows.write_csv(datetime_format="%Y-%m-%d %H:%M")


@pytest.fixture(scope="module")
def log():
    """No register: F-01 falls silent before the cut, F-02 at it, and F-03 first appears after it."""
    pumps = AssetType(
        "pump",
        fleet("P-", 15, date(2018, 1, 1)),
        components=(Component("seal", shape=4, scale=4000),),
        flows=(Flow(Constant(20000), component="motor"),),
    )
    fans = AssetType("fan", fleet("F-", 8, date(2018, 1, 1)), flows=(Flow(Constant(400), season=0.7),))
    events = simulate(Plant((pumps, fans), date(2020, 1, 1), END), seed=4).events
    at, asset = pl.col("started_at"), pl.col("asset_id")
    return events.select("asset_id", "asset_type", "component", "started_at", "downtime_h", "cost").filter(
        (asset != "F-01") | (at < CUT - timedelta(500)),
        (asset != "F-02") | (at < CUT),
        (asset != "F-03") | (at > CUT + timedelta(40)),
    )


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    def go(log, settings="", **options):
        files = {"events.csv": csv(log)}
        settings += '\n[[source]]\npath = "events.csv"'
        return run_plant(tmp_path_factory.mktemp("plant"), files, settings, stages=STAGES, **options)

    return go


@pytest.fixture(scope="module")
def earlier(run, log):
    return run(log, as_of=CUT)


@pytest.fixture(scope="module")
def whole(run, log, earlier, tmp_path_factory):
    out = tmp_path_factory.mktemp("nights") / "out"
    run(log, as_of=CUT, out=out)
    return run(
        log,
        "[asset.P-01]\nretired_on = 2025-02-15\n[asset.P-02]\nretired_on = 2024-06-01",
        as_of=END,
        out=out,
    )


def test_counts_downtime_and_cost_add_up_across_levels(whole):
    for column in ("expected", "expected_downtime_h", "expected_cost"):
        sums = whole.frame(f"SELECT sum({column}) FROM forecasts WHERE horizon_days = 90 GROUP BY level")
        assert sums.to_series().to_list() == pytest.approx([sums.item(0, 0)] * 4)
    fleet_ = whole.one("FROM forecasts WHERE level = 'fleet' AND horizon_days = 365")
    assert fleet_["expected_cost"] / fleet_["expected"] == pytest.approx(100, rel=0.05)
    path = whole.one(
        "SELECT sum(expected) AS n FROM forecast_path WHERE level = 'fleet' AND month < '2026-01-01'"
    )
    assert path["n"] == pytest.approx(fleet_["expected"])


def test_assets_out_of_service_get_a_reason_and_no_rank(whole):
    unmade = whole.frame(
        "SELECT DISTINCT asset_id, status FROM forecasts WHERE expected IS NULL AND reason != ''"
    )
    assert dict(unmade.rows()) == {"F-01": "out_of_service", "F-02": "out_of_service", "P-02": "retired"}
    assert whole.frame("FROM asset_risks").height == 20
    retiring = whole.frame("SELECT expected FROM forecasts WHERE asset_id = 'P-01' ORDER BY horizon_days")
    assert retiring.item(0, 0) < retiring.item(1, 0) == pytest.approx(retiring.item(2, 0))


def test_the_season_leads_for_fans_and_old_seals_rank_first(whole):
    assert (
        whole.one("FROM forecasts WHERE level = 'type' AND asset_type = 'fan' LIMIT 1")["model"] == "seasonal"
    )
    pumps = whole.frame(
        "SELECT p_any, time FROM asset_risks JOIN component_lives AS lives USING (asset_id) "
        "WHERE lives.component = 'seal' AND ended_by = 'window_end'"
    )
    assert pumps.select(pl.corr("p_any", "time", method="spearman")).item() > 0.9


def test_a_run_as_of_a_date_equals_a_run_on_the_log_cut_there(run, log, earlier):
    cut = run(log.filter(pl.col("started_at") <= CUT), as_of=CUT)
    for table in ("forecasts", "backtests", "forecast_path", "asset_risks", "backtest_accuracy"):
        assert cut.rows(f"FROM {table} ORDER BY ALL") == earlier.rows(f"FROM {table} ORDER BY ALL") != []


def test_a_backtest_is_the_forecast_of_a_run_at_its_origin(whole, earlier):
    made = earlier.frame(f"SELECT {FIGURES} FROM forecasts WHERE level IN ('fleet', 'type') ORDER BY ALL")
    replayed = whole.frame(f"SELECT {FIGURES} FROM backtests WHERE origin = '{CUT}' ORDER BY ALL")
    assert len(made) == 9
    for one, other in zip(made.to_dicts(), replayed.to_dicts(), strict=True):
        # P-02's retirement was stated only for the later run.
        if one["asset_type"] == "fan" or one["horizon_days"] < 365:
            assert one["model"] == other["model"]
            assert all(one[n] == pytest.approx(other[n], rel=0.005) for n in ("expected", "flat_expected"))
            assert all(abs(one[n] - other[n]) <= 1 for n in ("lo80", "hi80", "lo95", "hi95"))


def test_a_stored_forecast_is_scored_once_its_horizon_has_passed(whole, earlier, log):
    score = whole.one("FROM forecast_scores WHERE level = 'fleet' AND horizon_days = 90")
    assert score["actual"] == log["started_at"].is_between(CUT, CUT + timedelta(90), "right").sum()
    assert (
        score["expected"]
        == earlier.one("FROM forecasts WHERE level = 'fleet' AND horizon_days = 90")["expected"]
    )
    assert earlier.rows("FROM forecast_scores") == []


@pytest.mark.parametrize(
    ("days", "status"), [(0, "too_little_history"), (5, "too_little_history"), (40, "ok")]
)
def test_a_thin_log_gets_a_reason_or_a_wide_interval(run, days, status):
    rows = pl.DataFrame({"asset_id": ["A", "B"], "started_at": [CUT, CUT + timedelta(days)]})
    row = run(rows).one("FROM forecasts WHERE level = 'fleet' AND horizon_days = 365")
    assert row["status"] == status
    assert row["expected"] is None if status != "ok" else row["hi95"] > 2 * row["expected"]


def test_an_asset_down_for_years_gets_a_reason_and_not_a_zero(run):
    rows = pl.DataFrame(
        {"asset_id": "A", "started_at": ["2020-01-01", "2020-03-01"], "downtime_h": [2, None]}
    )
    results = run(rows, 'open_failures = "still_down"', as_of=CUT)
    assert results.frame("SELECT DISTINCT status, expected FROM forecasts").rows() == [("idle", None)]


def test_histories_with_no_calendar_get_a_reason(tmp_path):
    files = {"histories.csv": "asset_id,age,kind\nA,10,failure\nA,30,end\nB,20,failure\nB,40,end\n"}
    stages = [ingest, exposure, estimate, forecast, publish]
    results = run_plant(tmp_path, files, '[[source]]\npath = "*.csv"', stages=stages)
    assert results.frame("SELECT DISTINCT status, expected FROM forecasts").rows() == [("no_calendar", None)]


@pytest.mark.slow
@pytest.mark.parametrize(("name", "origins", "gain"), [("excavators", 110, 0), ("chillers", 140, 0.15)])
def test_public_logs_are_covered_and_beat_the_flat_rate(shared_data, tmp_path, name, origins, gain):
    paths = [path for path in (shared_data / "logs" / name).glob("*.csv") if "cleaned" not in path.name]
    files = {path.name: path.read_bytes() for path in paths}
    row = run_plant(tmp_path, files, '[[source]]\npath = "*.csv"', stages=STAGES).one(
        "SELECT count(*) AS n, avg((actual BETWEEN lo80 AND hi80)::INT) AS covered, "
        "1 - avg(abs(actual - expected)) / avg(abs(actual - flat_expected)) AS gain FROM backtests "
        "WHERE level = 'fleet' AND horizon_days = 30 "
        "AND origin >= (SELECT min(watched_from) + INTERVAL 1 YEAR FROM asset_windows)"
    )
    assert row["n"] >= origins
    assert 0.72 <= row["covered"] <= 0.9
    assert row["gain"] >= gain
