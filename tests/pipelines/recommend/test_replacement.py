"""Advice on replacement through whole runs, on synthetic logs whose laws are known."""

import re
from dataclasses import replace
from datetime import date
from itertools import product

import numpy as np
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.policies import ASSETS, Case, outcomes, plant_files
from pipelines.recommend.adviser_list import TABLES
from pipelines.recommend.advisers.replacement.adviser import advise_replacement
from pipelines.recommend.costs import priced_events, series_costs
from pipelines.recommend.facts import Facts
from pipelines.recommend.mandatory import CHECK_FIRST
from pipelines.recommend.rounding import due_date, round_days, round_interval
from pipelines.settings import Settings
from tests.support import run_plant

WORN, RANDOM = Case(2.5, 10, 6, old=True), Case(0.7, 10, 6, old=True)
CASES = {
    "worn": WORN,
    "near": replace(WORN, schedule=0.4),
    "late": replace(WORN, schedule=1.0),
    "early": replace(WORN, ratio=4, schedule=0.2),
    "unfailing": replace(WORN, shape=5, schedule=0.15),
    "wasteful": replace(RANDOM, schedule=0.4),
    "random": RANDOM,
}
TYPES = {name: f"type{number}" for number, name in enumerate(CASES)}


def facts_of(results):
    tables = {name: results.frame(f"FROM {name}") for name in TABLES}
    as_of = results.one("SELECT as_of FROM runs")["as_of"]
    return Facts(Settings(), as_of, date(2026, 1, 1), tables)


@pytest.fixture(scope="module")
def facts(tmp_path_factory):
    files = plant_files(list(CASES.values()), seed=1)
    return facts_of(
        run_plant(tmp_path_factory.mktemp("plant"), files, files["fieldrel.toml"], until="recommend")
    )


def with_parts(facts, **columns):
    return replace(facts, tables={**facts.tables, "parts": facts["parts"].with_columns(**columns)})


def told(facts):
    names = {kind: name for name, kind in TYPES.items()}
    return {(names[one.asset_type], one.action): one for one in advise_replacement(facts).advice}


def test_each_practice_gets_its_advice(facts):
    assert set(told(facts)) == {
        ("worn", "replace_at_age"),
        ("worn", "replace_now"),
        ("late", "replace_at_age"),
        ("late", "replace_now"),
        ("early", "change_interval"),
        ("unfailing", "change_interval"),
        ("wasteful", "drop_preventive"),
    }


def test_one_policy_is_selected_and_running_to_failure_is_always_weighed(facts):
    policies = advise_replacement(facts).tables["policies"]
    for rows in (policies.filter("selected"), policies.filter(policy="run_to_failure")):
        assert rows["asset_type"].to_list() == list(TYPES.values())
    early = policies.filter("selected", asset_type=TYPES["early"]).row(0, named=True)
    assert early["present_at"] == pytest.approx(0.2 * WORN.mean_life, rel=1e-3)
    assert early["replace_at"] <= 1.2501 * early["present_at"]


@pytest.mark.parametrize("name", ["worn", "late"])
def test_savings_are_against_present_practice_and_counted_once(facts, name):
    case, advice = CASES[name], told(facts)
    truth = (case.cost_rate(case.schedule * case.mean_life) - case.least_rate()) * ASSETS * 8766
    saving = advice[name, "replace_at_age"].saving
    assert 0.5 * truth < saving.lo < truth < saving.hi < 1.5 * truth
    assert advice[name, "replace_now"].saving is None


def test_replace_now_lists_the_parts_past_the_advised_age(facts):
    advice = told(facts)
    age = float(re.search(r"([\d,]+) h", advice["worn", "replace_at_age"].title["en"])[1].replace(",", ""))
    running = facts["component_lives"].filter(asset_type=TYPES["worn"], ended_by="window_end")
    old = running.filter(pl.col("time") >= age)["asset_id"]
    assert {job.asset_id for job in advice["worn", "replace_now"].jobs} == set(old)
    soon = running.filter(pl.col("time").is_between(age - 91 * 24, age, closed="none"))["asset_id"]
    assert {job.asset_id for job in advice["worn", "replace_at_age"].jobs} == set(soon)


def test_reasons_are_translated_and_doing_less_carries_a_warning(facts):
    for (_, action), one in told(facts).items():
        assert (CHECK_FIRST in one.reason["en"]) == (action in ("drop_preventive", "change_interval"))
        assert set(re.findall("[a-z]+", one.reason["uk"])) <= {"seal", "type"}


def test_mandatory_work_is_never_dropped_or_lengthened(facts):
    marked = with_parts(facts, mandatory=True)
    for one in (marked, replace(facts, settings=Settings(mandatory=["SEAL"]))):
        assert {name for name, _ in told(one)} == {"worn", "late"}
    one_type = replace(facts, settings=Settings(mandatory=[TYPES["wasteful"] + " / seal"]))
    assert set(told(facts)) - set(told(one_type)) == {("wasteful", "drop_preventive")}


@pytest.mark.parametrize(
    ("columns", "code"),
    [
        ({"planned_cost": -100.0}, "costs_negative"),
        ({"planned_cost": 5000.0}, "costs_planned_dearer"),
        ({"unit_cost": 500.0}, "costs_below_price"),
    ],
)
def test_doubtful_costs_get_a_note_and_no_advice(facts, columns, code):
    counsel = advise_replacement(with_parts(facts, **columns))
    assert not counsel.advice
    assert {note.code for note in counsel.notes} == {code}


def test_with_no_costs_there_is_a_break_even_ratio_and_no_money(facts):
    advice = told(replace(facts, tables={**facts.tables, "parts": facts["parts"].clear()}))
    assert {name for name, _ in advice} == {"worn", "wasteful"}
    assert {one.saving.measure for one in advice.values() if one.saving} == {"failures"}
    assert "pays only if a failure costs over" in advice["worn", "replace_at_age"].reason["en"]


def test_a_repaired_component_gets_no_age(facts):
    fits = facts["life_fits"].with_columns(renewed=False, selected=False)
    counsel = advise_replacement(replace(facts, tables={**facts.tables, "life_fits": fits}))
    assert not counsel.advice
    assert counsel.tables["policies"]["replace_at"].is_null().all()


def test_a_type_is_advised_alike_alone(facts):
    kind = TYPES["late"]
    alone = {
        name: rows.filter(asset_type=kind)
        for name, rows in facts.tables.items()
        if name in ("life_fits", "component_lives")
    }
    found = told(replace(facts, tables={**facts.tables, **alone}))
    assert found["late", "replace_at_age"].reason == told(facts)["late", "replace_at_age"].reason


def test_ready_lifetimes_reach_the_check_value(tmp_path):
    lives = 1000 * (-np.log1p(-(np.arange(2000) + 0.5) / 2000)) ** 0.4
    files = {
        "lifetimes.csv": pl.DataFrame({"asset_type": "lamp", "time": lives, "failed": 1}).write_csv(),
        "parts.csv": "asset_type,component,planned_cost,failure_cost\nlamp,Lamp,1,5\n",
    }
    results = run_plant(tmp_path, files, until="recommend")
    policy = results.one("FROM policies WHERE selected")
    assert (policy["replace_at"], policy["cost_rate"]) == pytest.approx((493.05, 0.0034620), rel=2e-3)
    assert results.one("FROM recommendations WHERE action = 'replace_at_age'")["saving_per_year"] is None


def test_costs_from_a_log_allow_credits_and_count_downtime_once(tmp_path):
    files = {
        "assets.csv": "asset_id,asset_type,observed_from,downtime_cost_per_h\nP1,pump,2025-01-01,10\n",
        "parts.csv": "component,planned_cost,failure_cost\nBelt,20,90\n",
        "events.csv": "asset_id,component,kind,started_at,downtime_h,cost\n"
        + "".join(
            f"P1,seal,failure,2025-0{n}-03 08:00,4,{cost}\n"
            for n, cost in enumerate([300, 300, 300, -100], 1)
        )
        + "P1,seal,replacement,2025-06-01 08:00,1,50\n"
        + "P1,belt,failure,2025-07-01 08:00,6,1\nP1,motor,failure,2025-07-01 08:00,6,500\n",
    }
    facts = facts_of(run_plant(tmp_path, files, "as_of = 2026-01-01", until="recommend"))
    assert priced_events(facts)["down_h"].sum() == pytest.approx(16 + 1 + 6)
    costs = (
        series_costs(facts)
        .drop_nulls("component")
        .select("component", "failure_cost", "planned_cost", "cost_basis")
    )
    assert costs.rows() == [("Belt", 90, 20, "parts"), ("motor", 530, None, "log"), ("seal", 240, 60, "log")]


@settings(derandomize=True, max_examples=200)
@given(st.floats(1e-6, 1e9))
def test_a_rounded_interval_is_near_and_keeps_its_bound(value):
    assert round_interval(value) == pytest.approx(value, rel=0.051)
    assert 0.9 * value < round_interval(value, at_most=value) <= value * (1 + 1e-9)


def test_planners_values_and_dates(facts):
    assert [round_interval(value) for value in (4137, 493.05, 7340, 0.01234)] == [4100, 490, 7500, 0.012]
    assert [round_days(88), round_days(88, at_most=88), round_days(1500)] == [90, 75, 1460]
    assert [due_date(facts, 80, 8), due_date(facts, -5, 8), due_date(facts, 80, 0)] == [
        date(2026, 1, 11),
        facts.today,
        None,
    ]


@pytest.mark.slow
def test_selected_policies_come_near_the_best(tmp_path):
    grid = product((0.8, 1.0, 1.6, 2.5, 4.0), (4.0, 10.0, 20.0), (2.0, 5.0), (False, True))
    found = outcomes([Case(*one) for one in grid] * 5, 2, tmp_path)
    wearing = found.filter(pl.col("shape") > 1)
    assert wearing["excess"].mean() < 0.02
    assert found.filter(pl.col("shape") <= 1)["aged"].mean() <= 0.03
    assert abs(wearing["life_error"].mean()) < 0.03
