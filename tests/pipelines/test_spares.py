"""The `spares` table and `order_spares`, from a plant's files."""

from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import polars as pl
import pytest
from scipy import stats

from benchmarks.spares import Case, trials
from connectors.errors import InputError
from pipelines.recommend.adviser_list import TABLES
from pipelines.recommend.advisers.spares.adviser import advise_spares
from pipelines.recommend.facts import Facts
from pipelines.runner import run_pipeline
from pipelines.settings import Settings
from tests.support import Results, run_plant

PARTS = """asset_type,component,unit_cost,on_hand,lead_time_days
,Drive belt,40,0,30
pump,Filter,10,100,60
fan,Motor,,,45
pump,Motor,900,-2,45
pump,Gasket,5,3,10
"""


def log():
    rng, start = np.random.default_rng(0), date(2022, 1, 1)
    lines = ["asset_id,asset_type,component,kind,started_at"]
    for kind, belt_name in (("pump", "DRIVE  belt"), ("fan", "drivebelt")):
        for asset in range(6):
            for component, count in ((belt_name, 14), ("Motor", 4), ("Bearing", 4)):
                days = rng.choice(1096, rng.poisson(count), replace=False)
                lines += [
                    f"{kind}{asset},{kind},{component},failure,{start + timedelta(int(d))}" for d in days
                ]
    for asset in range(6):
        days = range(5 * asset + 1, 1096, 30)
        lines += [f"pump{asset},pump,Filter,replacement,{start + timedelta(day)}" for day in days]
    return "\n".join(lines)


@pytest.fixture(scope="module")
def plant(tmp_path_factory):
    files = {"events.csv": log(), "parts.csv": PARTS}
    return run_plant(tmp_path_factory.mktemp("spares"), files, "as_of = 2025-01-01", until="recommend")


@pytest.fixture(scope="module")
def facts(plant):
    tables = {name: plant.frame(f"SELECT * FROM {name}") for name in TABLES}
    return Facts(Settings(), None, date(2025, 1, 1), tables)


def advised(facts, parts=None, **settings):
    tables = {**facts.tables, "parts": facts["parts"] if parts is None else parts}
    return advise_spares(replace(facts, settings=Settings(spares=settings), tables=tables))


def belt(counsel):
    return counsel.tables["spares"].row(by_predicate=pl.col("component") == "Drive belt", named=True)


def test_a_shared_part_pools_the_forecasts_of_its_types(plant):
    row = plant.one("SELECT * FROM spares WHERE component = 'Drive belt'")
    whole = plant.one(
        "SELECT sum(expected) AS mean, sum(dispersion * expected ^ 2) AS excess FROM forecasts "
        "WHERE component = 'Drive belt' AND horizon_days = 30"
    )
    law = stats.nbinom(whole["mean"] ** 2 / whole["excess"], 1 / (1 + whole["excess"] / whole["mean"]))
    assert (row["asset_type"], row["used_by"]) == (None, ["fan", "pump"])
    assert row["expected_demand"] == pytest.approx(whole["mean"])
    assert row["stock"] == row["order_now"] == law.ppf(0.95)
    assert row["poisson_stock"] == stats.poisson.ppf(0.95, whole["mean"])
    assert row["mean_delay_h"] == pytest.approx(30 * 24)


def test_planned_replacements_take_spares(plant):
    row = plant.one("SELECT * FROM spares WHERE component = 'Filter'")
    assert row["planned_demand"] == pytest.approx(6 * 60 / 30, rel=0.03)
    assert 12 < row["stock"] < 22
    assert row["order_now"] == 0


def test_what_is_not_known_is_null_with_a_reason(plant):
    rows = plant.rows("SELECT * FROM spares WHERE status != 'ok'")
    assert {(r["asset_type"], r["component"]): (r["status"], r["stock"] is None) for r in rows} == {
        ("fan", "Bearing"): ("no_lead_time", True),
        ("pump", "Bearing"): ("no_lead_time", True),
        ("fan", "Motor"): ("no_stock_count", False),
        ("pump", "Motor"): ("no_stock_count", False),
        ("pump", "Gasket"): ("not_in_log", True),
    }
    assert all(r["reason"] and r["order_now"] is None and r["p_no_shortage"] is None for r in rows)
    notes = plant.frame("SELECT message FROM data_notes")["message"]
    assert notes.str.contains('"Gasket"').any()
    assert notes.str.contains('"-2"').any()


def test_only_the_short_part_is_ordered(facts):
    counsel = advised(facts)
    (advice,) = counsel.advice
    count = belt(counsel)["order_now"]
    assert 5 <= count <= 20
    assert advice.title["en"] == f"Order {count} spares: Drive belt (fan, pump)."
    assert advice.title["uk"] == f"Замовте {count} запасних частин: Drive belt (fan, pump)."
    assert advice.reason["en"].endswith(f"The order costs {40 * count}.")
    (unpriced,) = advised(facts, facts["parts"].with_columns(unit_cost=pl.lit(None, pl.Float64))).advice
    assert "cost" not in unpriced.reason["en"]


@pytest.mark.parametrize("column", ["on_hand", "unit_cost", "lead_time_days"])
def test_negative_or_contradictory_values_get_a_note_and_no_advice(facts, column):
    parts = facts["parts"]
    twice = pl.concat([parts, parts.with_columns(pl.col(column) + 1)])
    for faulty in (parts.with_columns(-pl.col(column) - 1), twice):
        counsel = advised(facts, faulty)
        assert (belt(counsel)["status"], belt(counsel)["stock"], counsel.advice) == ("bad_values", None, [])
        assert "spares_bad_values" in [note.code for note in counsel.notes]


def test_a_type_with_a_stock_of_its_own_leaves_the_pool(facts):
    own = facts["parts"].filter(pl.col("asset_type").is_null()).with_columns(asset_type=pl.lit("FAN"))
    rows = advised(facts, pl.concat([facts["parts"], own])).tables["spares"].filter(component="Drive belt")
    assert rows.select("asset_type", "used_by").rows() == [(None, ["pump"]), ("fan", ["fan"])]
    costs_only = own.with_columns(on_hand=pl.lit(None, pl.Float64))
    assert belt(advised(facts, pl.concat([facts["parts"], costs_only]))) == belt(advised(facts))


def test_settings_shape_the_stock(facts):
    def row(**settings):
        return belt(advised(facts, **settings))

    usual, monthly = row(), row(replenishment="periodic", period_days=30)
    rushed = row(replenishment="periodic_emergency", period_days=30, emergency_days=2)
    assert row(service_level=0.999)["stock"] > usual["stock"]
    assert (monthly["cover_days"], rushed["mean_delay_h"]) == (60, pytest.approx(48))
    assert monthly["stock"] > usual["stock"] < row(batch=6)["stock"]
    assert row(replenishment="repair", repair_days=5)["stock"] < usual["stock"]
    assert usual["stock"] < row(group_size=6)["stock"] < row(kit="single")["stock"]
    assert row(kit="single")["kits"] == 12
    assert row(kit="repair_shop", shop_share=0.5)["expected_demand"] == usual["expected_demand"] / 2
    bearings = advised(facts, lead_time_days=20).tables["spares"].filter(component="Bearing")
    assert bearings.select("status", "lead_time_days").rows() == [("no_stock_count", 20)] * 2


def test_a_target_or_a_budget_is_kept(facts):
    priced = facts["parts"].with_columns(pl.col("unit_cost").fill_null(500))

    def kit(**settings):
        return advised(facts, priced, **settings).tables["spares_kit"].row(0, named=True)

    assert kit()["p_no_shortage"] < 0.95 <= kit(target_p_no_shortage=0.95)["p_no_shortage"] < 0.97
    assert 0.99 <= kit(target_availability=0.99, kit="single")["kit_availability"] < 0.997
    assert 1 < kit(target_delay_h=2, kit="single")["mean_delay_h"] <= 2
    assert 3500 < kit(budget=4000)["cost"] <= 4000
    assert "spares_unpriced" in [note.code for note in advised(facts, budget=4000).notes]


@pytest.mark.parametrize(
    ("lines", "mend"),
    [
        ('replenishment = "periodic"', "needs period_days"),
        ("period_days = 30", "has no use here"),
        ("budget = 5\ntarget_delay_h = 1", "Keep only one"),
        ("service_level = 95", "less than 1"),
    ],
)
def test_settings_that_do_not_fit_are_refused(tmp_path, lines, mend):
    with pytest.raises(InputError, match=mend):
        run_plant(tmp_path, {"events.csv": log()}, f"[spares]\n{lines}", until="recommend")


@pytest.mark.slow
@pytest.mark.parametrize(("sample", "short"), [("en", "mechanical seal"), ("uk", "вентилятор")])
def test_the_samples_short_spare_is_found(tmp_path, sample, short):
    run_pipeline(Path(__file__).parents[2] / "data_samples" / sample, tmp_path)
    found = Results(tmp_path).one("SELECT component FROM recommendations WHERE action = 'order_spares'")
    assert found["component"].lower() == short


@pytest.mark.slow
def test_advised_stock_is_enough_and_wear_lowers_it(tmp_path):
    rows = trials(tmp_path, [Case(shape) for shape in (0.8, 1, 1.6, 2.5, 4) for _ in range(60)], seed=20)
    assert (rows["demand"] <= rows["stock"]).sum() >= 0.93 * len(rows)
    wearing = rows.filter(pl.col("case") >= 180)
    assert wearing["stock"].mean() < stats.poisson.ppf(0.95, wearing["expected_demand"]).mean()
