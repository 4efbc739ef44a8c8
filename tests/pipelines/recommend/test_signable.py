"""Advice that an engineer would sign, from whole runs on small synthetic logs."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from math import gamma

import numpy as np
import polars as pl
import pytest
from scipy.special import gammainc

from pipelines.recommend.costs import series_costs
from pipelines.recommend.decisions import Decision, record
from pipelines.stage_list import STAGES
from tests.pipelines.recommend.test_replacement import facts_of
from tests.support import run_plant

pytestmark = pytest.mark.slow

START, HOURS = datetime(2021, 1, 1), 43_824
PARTS = "asset_type,component,planned_cost,failure_cost,unit_cost,on_hand,lead_time_days,mandatory\n"
SETTINGS = "as_of = 2026-01-01\n[spares]\nlead_time_days = 30"


def seal_log(kind, shape, scale, schedule=np.inf, assets=30, seed=0):
    rng, rows = np.random.default_rng(seed), []
    for asset in range(assets):
        lives = np.minimum(scale * rng.weibull(shape, 200), schedule)
        for life, end in zip(lives, lives.cumsum(), strict=True):
            if end < HOURS:
                what = "failure" if life < schedule else "replacement"
                rows.append((f"{kind}{asset}", kind, "seal", what, START + timedelta(hours=end)))
    return pl.DataFrame(rows, ["asset_id", "asset_type", "component", "kind", "started_at"], orient="row")


def run(folder, log, parts="", settings=SETTINGS, register=True):
    files = {"events.csv": log.write_csv(datetime_format="%Y-%m-%d %H:%M")}
    if register:
        assets = log.select(
            "asset_id", "asset_type", commissioned_on=START.date(), observed_from=START.date()
        ).unique()
        files["assets.csv"] = assets.write_csv()
    if parts:
        files["parts.csv"] = PARTS + parts
    return run_plant(folder, files, settings, stages=STAGES[:-1])


def actions(results, kind):
    return set(results.frame(f"FROM recommendations WHERE asset_type = '{kind}'")["action"])


def test_the_order_covers_the_work_plan_unless_that_is_dismissed(tmp_path):
    log, parts = seal_log("pump", 3, 9000), "pump,seal,100,800,20,1,45,no"
    results = run(tmp_path, log, parts)
    jobs = results.one(
        "SELECT count(*) FILTER (due_on <= DATE '2026-01-01' + 45) AS soon, count(*) AS planned "
        "FROM work_plan WHERE action LIKE 'replace%'"
    )
    spare = results.one("FROM spares")
    assert spare["stock"] < jobs["soon"] < jobs["planned"]
    assert spare["order_now"] == spare["stock"] + jobs["soon"] - 1
    order = results.one("FROM recommendations WHERE action = 'order_spares'")
    assert f"take {jobs['soon']} more" in order["reason"]

    for row in results.rows("FROM recommendations WHERE action LIKE 'replace%'"):
        decision = Decision(**row | {"decision": "dismissed", "note": None, "decided_at": datetime.now(UTC)})
        record(results.out / "decisions.json", decision)
    assert run(tmp_path, log, parts).one("FROM spares")["order_now"] == spare["stock"] - 1


def test_no_default_stands_in_for_a_negative_value(tmp_path):
    rows = {"a": "100,800,20,0,-30", "b": "-100,800,20,90,30", "c": "100,800,-20,,30", "d": "100,800,20,0,"}
    log = pl.concat(seal_log(kind, 3, 9000, assets=10) for kind in rows)
    parts = "".join(f"{kind},seal,{values},no\n" for kind, values in rows.items())
    results = run(tmp_path, log, parts + ",seal,,,20,0,30,no")
    assert [actions(results, kind) - {"replace_now"} for kind in rows] == [
        {"replace_at_age"},
        set(),
        set(),
        {"replace_at_age", "order_spares"},
    ]
    assert results.frame("FROM spares WHERE status = 'bad_values'")["asset_type"].sort().to_list() == [
        "a",
        "c",
    ]


def test_with_no_costs_a_few_failures_get_no_age(tmp_path):
    results = run(tmp_path, pl.concat([seal_log("few", 8, 36_000, assets=8), seal_log("many", 3, 9000)]))
    fit = results.one(
        "FROM life_fits WHERE asset_type = 'few' AND level = 'component' AND distribution = 'weibull'"
    )
    assert fit["failures"] >= 5
    assert fit["shape_lo"] > 2
    assert not actions(results, "few")
    assert "replace_at_age" in actions(results, "many")


def test_the_saving_from_dropping_a_short_schedule_is_not_understated(tmp_path):
    shape, scale, age, kinds = 0.8, 4000, 720, "abcd"
    log = pl.concat(seal_log(kind, shape, scale, age, seed=n) for n, kind in enumerate(kinds))
    found = run(tmp_path, log, ",seal,100,500,,,,no").frame(
        "FROM recommendations WHERE action = 'drop_preventive'"
    )
    life, hazard = scale * gamma(1 + 1 / shape), (age / scale) ** shape
    rate = (500 - 400 * np.exp(-hazard)) / (life * gammainc(1 / shape, hazard))
    assert len(found) == len(kinds)
    assert found["saving_per_year"].mean() == pytest.approx((rate - 500 / life) * 30 * 8766, rel=0.08)


def test_a_far_too_early_schedule_is_lengthened_on_a_few_failures(tmp_path):
    log = pl.concat(seal_log(f"t{n}x", 2, 25_000, 3000, seed=n) for n in range(12))
    results = run(tmp_path, log, ",seal,100,500,,,,no")
    few = log.filter(kind="failure").group_by("asset_type").len().filter(pl.col("len").is_between(5, 12))
    assert len(few) >= 8
    assert np.mean(["change_interval" in actions(results, kind) for kind in few["asset_type"]]) >= 0.8


@pytest.mark.parametrize("missing", ["component", "asset_type"])
def test_a_mandatory_part_is_kept_where_the_log_does_not_name_it(tmp_path, missing):
    log = seal_log("pump", 0.6, 9000, 2000).drop(missing)
    for mandatory in ("yes", "no"):
        results = run(tmp_path / mandatory, log, f"pump,seal,100,500,,,,{mandatory}", register=False)
        dropped = results.rows("FROM recommendations WHERE action = 'drop_preventive'")
        assert bool(dropped) == (mandatory == "no")


def test_default_durations_measure_no_saving(tmp_path):
    facts = facts_of(run(tmp_path, seal_log("pump", 1, 9000, 2000, assets=5).with_columns(downtime_h=3)))
    real = facts["counted_events"].with_columns(duration_h=pl.when(kind="failure").then(9.0).otherwise(3.0))
    assert set(series_costs(facts)["measure"]) == {"failures"}
    timed = replace(facts, tables={**facts.tables, "counted_events": real})
    assert set(series_costs(timed)["measure"]) == {"downtime_h"}


def test_a_log_that_has_ended_gets_conditional_advice_and_a_date_that_works(tmp_path):
    rng, rows = np.random.default_rng(0), []
    for asset, (days, per_day) in {
        "A": (500, 0.6),
        "D": (1000, 0.6),
        **dict.fromkeys("BCEF", (1000, 0.15)),
    }.items():
        rows += [(asset, START + timedelta(int(day))) for day in np.flatnonzero(rng.random(days) < per_day)]
    log = pl.DataFrame([*rows, ("B", START + timedelta(1500))], ["asset_id", "started_at"], orient="row")
    results = run(tmp_path, log, settings="", register=False)
    advice = results.one("FROM recommendations WHERE action <> 'improve_data'")
    assert advice["title"].startswith("If it is still in service, find out why D fails")
    assert not results.rows("FROM work_plan")
    assert not results.rows("FROM forecasts WHERE expected IS NOT NULL")
    note = results.one("FROM data_notes WHERE message LIKE '%the log has ended%'")["message"]
    assert "B, C, D, E, F" in note
    day = note.split("--as-of ")[1][:10]
    assert f"--as-of {day}" in results.one("FROM recommendations WHERE subject = 'log_ended'")["reason"]
    assert ": A. " in results.one("FROM recommendations WHERE subject = 'out_of_service'")["reason"]
    again = run(tmp_path, log, settings=f"as_of = {day}", register=False)
    assert again.frame("FROM asset_windows WHERE end_basis <> 'as_of'")["asset_id"].to_list() == ["A"]
