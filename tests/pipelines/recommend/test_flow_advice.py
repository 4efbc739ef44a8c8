"""Advice from failure flows, on simulated logs taken through the real stages."""

import json
from dataclasses import replace
from datetime import date, datetime, timedelta
from pathlib import Path

import numpy as np
import polars as pl
import pytest

from data_samples.advice_fleets import DESIGNS, LOG_FROM, LOG_TO
from data_samples.plants import mill, relay
from data_samples.simulator import Plant, simulate
from pipelines.recommend.advisers.flow.adviser import flow_advice
from pipelines.recommend.mandatory import CHECK_FIRST
from pipelines.runner import run_pipeline
from pipelines.settings import Settings
from tests.advice_support import facts_of
from tests.support import Results, run_plant

STORIES = {
    "healthy": "healthy, with ТО and checks",
    "bursts": "healthy, bursts, work after each failure",
    "cured": "one unit ×5 until two years ago",
    "bad": "one unit ×3 of five",
    "after": "a failure in the week after 20% of ТО",
    "ageing": "ageing, shape 3",
    "rare": "ТО too rare",
    "dear": "ТО costs 5 times the failures",
    "checks": "40% of checks find a fault",
}


@pytest.fixture(scope="module")
def facts(tmp_path_factory):
    logs = []
    for name, story in STORIES.items():
        design = DESIGNS[story]
        # A fivefold level stands out even from a hundred assets' chances.
        assets = tuple(
            replace(a, asset_id=f"{name}-{a.asset_id}", level=5 if a.level > 1 else 1)
            for a in design.fleet.assets
        )
        made = simulate(Plant((replace(design.fleet, name=name, assets=assets),), LOG_FROM, LOG_TO), seed=1)
        logs.append((design.alter(made.events, np.random.default_rng(1)), made.assets, made.meters))
    tables = (pl.concat(frames, how="vertical_relaxed") for frames in zip(*logs, strict=True))
    return facts_of(tmp_path_factory.mktemp("advice"), *tables)


@pytest.fixture(scope="module")
def counsel(facts):
    return flow_advice(facts)


def of(counsel, asset_type):
    (one,) = (advice for advice in counsel.advice if advice.asset_type == asset_type)
    return one


def selected(counsel, asset_type):
    return counsel.tables["policies"].filter("selected", asset_type=asset_type).row(0, named=True)


def with_table(facts, name, **columns):
    return replace(facts, tables={**facts.tables, name: facts[name].with_columns(**columns)})


def test_each_story_gets_its_advice_and_no_other(counsel):
    wanted = {(name, DESIGNS[story].action) for name, story in STORIES.items() if DESIGNS[story].action}
    assert sorted((one.asset_type, one.action) for one in counsel.advice) == sorted(wanted)
    assert all(
        one.reason["uk"] != one.reason["en"] and "nan" not in one.reason["en"] for one in counsel.advice
    )
    verdicts = dict(counsel.tables["bad_actors"].select("asset_id", "verdict").rows())
    assert (verdicts["bad-A03"], verdicts["cured-A03"]) == ("bad_actor", "recovered")
    chosen = counsel.tables["policies"].group_by("asset_type", "task").agg(pl.sum("selected"))
    assert set(chosen["selected"]) == {1}


@pytest.mark.parametrize(
    ("name", "truth"),
    [
        ("bad", 4 * 8766 / 3000 * 1000),
        ("after", 0.2 * 12 * 365 / 90 * 1000),
        ("dear", 12 * 1200 * 365 * (1 / 30 - 1 / 37)),
    ],
)
def test_the_savings_interval_holds_the_truth(counsel, name, truth):
    saving = of(counsel, name).saving
    assert saving.measure == "money"
    assert 0.9 * saving.lo < truth < 1.1 * saving.hi


def test_the_routine_period_is_near_the_true_best(counsel):
    best_days = 2500 * (100 / (1000 * 2)) ** (1 / 3) / 24
    assert selected(counsel, "rare")["replace_at"] == pytest.approx(best_days, rel=0.25)


def test_less_work_is_a_small_step_and_never_for_mandatory_work(facts, counsel):
    assert of(counsel, "dear").reason["en"].endswith(CHECK_FIRST)
    assert "from 30 days to 37 days" in of(counsel, "dear").title["en"]
    marked = flow_advice(replace(facts, settings=Settings(mandatory=["preventive"])))
    assert {one.asset_type for one in counsel.advice} - {one.asset_type for one in marked.advice} == {"dear"}


def test_a_price_from_the_settings_or_the_register_gives_the_best_age(facts, counsel):
    assert of(counsel, "ageing").saving is None
    priced = with_table(facts, "assets", covariates=pl.lit(json.dumps({"Replacement cost": "40 000"})))
    for settings, policy, price in (
        ({}, "new_unit", 40_000),
        ({"overhaul_cost": {"Ageing": 20_000}}, "overhaul", 20_000),
    ):
        found = flow_advice(replace(priced, settings=Settings(**settings)))
        assert selected(found, "ageing")["policy"] == policy
        assert selected(found, "ageing")["replace_at"] == pytest.approx(
            22_000 * (price / 2000) ** (1 / 3), rel=0.1
        )
        assert of(found, "ageing").jobs[0].asset_id == "ageing-A01"
    dear = flow_advice(replace(facts, settings=Settings(new_unit_cost=1e7)))
    assert not [one for one in dear.advice if one.asset_type == "ageing"]


def test_without_costs_no_money_is_invented(facts):
    bare = with_table(facts, "events", cost=pl.lit(None, pl.Float64))
    found = flow_advice(with_table(bare, "counted_events", duration_h=pl.lit(None, pl.Float64)))
    assert {one.saving.measure for one in found.advice if one.saving} == {"failures"}
    assert "It pays if a failure costs over" in of(found, "rare").reason["en"]
    assert "this many failures" in of(found, "ageing").reason["en"]


def test_an_assigned_life_nearly_spent_is_due_and_one_in_years_is_queried(facts):
    age = facts["asset_windows"].filter(asset_id="healthy-A01")["age_to"].item()
    lives = {"healthy-A01": age + 2400, "healthy-A02": 15.0, "healthy-A03": 2 * age}
    found = flow_advice(
        with_table(facts, "assets", assigned_life=pl.col("asset_id").replace_strict(lives, default=None))
    )
    assert abs(of(found, "healthy").due_on - date(2026, 4, 11)).days <= 1
    assert [note.code for note in found.notes] == ["assigned_life_unit"]


@pytest.mark.slow
def test_the_logs_own_overhauls_restart_the_clock_and_give_the_price(tmp_path):
    rng, rows = np.random.default_rng(5), ["asset_id,kind,started_at,cost"]
    for asset in range(8):
        for cycle in range(4):
            begins = datetime(2010, 1, 1) + timedelta(days=40 * asset + 1000 * cycle)
            rows.append(f"U{asset},overhaul,{begins:%Y-%m-%d %H:%M},4000")
            for day in 1000 * rng.random(rng.poisson((1000 / 400) ** 3)) ** (1 / 3):
                rows.append(f"U{asset},failure,{begins + timedelta(days=day):%Y-%m-%d %H:%M},1000")
    results = run_plant(
        tmp_path, {"log.csv": "\n".join(rows)}, 'as_of = 2020-06-01\n[[source]]\npath = "log.csv"'
    )
    row = results.one("FROM policies WHERE task = 'overhaul' AND selected")
    assert (row["policy"], row["planned_cost"], row["present_at"]) == (
        "overhaul",
        4000,
        pytest.approx(24_000),
    )
    assert row["replace_at"] == pytest.approx(24 * 400 * 2 ** (1 / 3), rel=0.1)
    assert results.one("FROM recommendations WHERE action = 'overhaul_or_retire'")["saving_lo"] > 0


@pytest.mark.slow
@pytest.mark.parametrize(("folder", "plant"), [("en", mill.PLANT), ("uk", relay.PLANT)])
def test_the_demos_stories_are_found(tmp_path, folder, plant):
    run_pipeline(Path(mill.__file__).parents[1] / folder / "fieldrel.toml", tmp_path)
    actions = {
        "bad_actor": "investigate_bad_actor",
        "run_in": "review_early_failures",
        "ageing": "overhaul_or_retire",
    }
    rows = Results(tmp_path).frame("SELECT action, asset_type, asset_id FROM recommendations").rows()
    found = {row for row in rows if row[0] in (*actions.values(), "change_interval")}
    assert found == {(actions[s.name], s.asset_type, s.asset_id) for s in plant.stories if s.name in actions}


@pytest.mark.parametrize("kept", [pl.col("kind") != "failure", pl.col("kind") == "failure", pl.lit(False)])
def test_a_log_that_lacks_failures_or_work_gets_no_advice_on_periods_of_maintenance(facts, kept):
    tables = {**facts.tables, "counted_events": facts["counted_events"].filter(kept, asset_type="rare")}
    found = flow_advice(replace(facts, tables=tables))
    assert not [one for one in found.advice if one.action == "change_interval"]
    assert len(found.tables["bad_actors"]) == len(facts["asset_windows"])


@pytest.mark.parametrize(("after", "policy"), [(-1, "overhaul"), (-200, "minimal_repair")])
def test_one_logged_overhaul_gives_the_price_unless_failures_went_on_after_it(facts, after, policy):
    number = facts["counted_events"].filter(asset_type="ageing").sort("age")["event_no"][after]
    job = pl.col("event_no") == number
    edited = with_table(facts, "events", cost=pl.when(job).then(30_000.0).otherwise("cost"))
    marks = {"kind": "overhaul", "component": "(unassigned)"}
    columns = {name: pl.when(job).then(pl.lit(value)).otherwise(name) for name, value in marks.items()}
    assert (
        selected(flow_advice(with_table(edited, "counted_events", **columns)), "ageing")["policy"] == policy
    )
