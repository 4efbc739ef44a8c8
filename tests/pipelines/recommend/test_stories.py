"""The whole list, on plants whose truth is known."""

import csv
from datetime import date

import openpyxl
import pytest

from data_samples import plant_settings
from data_samples.plants import mill, relay
from data_samples.simulator import AssetType, Component, Plant, Routine, Spare, Work, fleet, simulate
from pipelines.commands.summary import summary_lines
from pipelines.runner import run_pipeline
from tests.support import Results, run_plant

pytestmark = pytest.mark.slow

PLANTS = {"en": mill.PLANT, "uk": relay.PLANT}
ANSWERS = {
    "run_in": "review_early_failures",
    "worn_part": "replace_at_age",
    "ageing": "overhaul_or_retire",
    "bad_actor": "investigate_bad_actor",
    "wasteful_maintenance": "drop_preventive",
    "drift": "act_before_limit",
    "short_spare": "order_spares",
}


@pytest.fixture(scope="module", params=PLANTS)
def demo(request, tmp_path_factory):
    out = tmp_path_factory.mktemp("demo")
    result = run_pipeline(plant_settings(request.param), out, language=request.param, synthetic=True)
    return PLANTS[request.param], Results(out, result)


@pytest.mark.parametrize("name", ANSWERS)
def test_the_demo_finds_each_story(demo, name):
    plant, results = demo
    (story,) = (story for story in plant.stories if story.name == name)
    found = results.frame("FROM recommendations").filter(action=ANSWERS[name], asset_type=story.asset_type)
    if story.asset_id:
        assert story.asset_id in found["asset_id"]
    elif story.component:
        assert story.component in found["component"]
    else:
        assert len(found)


def test_the_demo_accuses_nothing_healthy(demo):
    plant, results = demo
    stories = {story.name: story for story in plant.stories}
    listed = results.frame("FROM recommendations")
    assert stories["healthy"].asset_type not in listed["asset_type"]
    assert listed.filter(action="investigate_bad_actor")["asset_id"].to_list() == [
        stories["bad_actor"].asset_id
    ]
    assert "improve_data" not in listed["action"]


def test_the_demo_prints_and_files_its_list(demo):
    _, results = demo
    first = results.one("FROM recommendations WHERE rank = 1")
    assert any(first["title"] in line for line in summary_lines(results.result))
    actions, plan, orders = openpyxl.load_workbook(results.result.workbook).worksheets
    assert actions["B5"].value == first["title"]
    short = results.one("FROM spares WHERE order_now > 0")
    assert (orders["A5"].value, orders["C5"].value) == (short["component"], short["order_now"])
    with (results.out / "work_plan.csv").open(encoding="utf-8-sig") as file:
        assert len(list(csv.DictReader(file))) == plan.max_row - 4 == len(results.rows("FROM work_plan"))
    cells = [cell.value for row in plan for cell in row]
    assert cells.count("in stock") + cells.count("є в запасі") == short["on_hand"]


def test_healthy_uniform_fleets_get_next_to_no_actions(tmp_path):
    parts = tuple(
        Component(name, shape=1, scale=scale, repair=Work(6, 900), spare=Spare(15, 40, 30))
        for name, scale in (("seal", 9000), ("bearing", 15000), ("motor", 30000))
    )
    types = tuple(
        AssetType(
            f"type {n}", fleet(f"T{n}-", 20, (date(2018, 1, 1), date(2022, 1, 1))), parts, routines=routines
        )
        for n, routines in enumerate([(), (Routine("Service", 182),)] * 5)
    )
    records = simulate(Plant(types, date(2021, 1, 1), date(2026, 1, 1)), seed=1)
    files = {f"{name}.csv": getattr(records, name).write_csv() for name in ("events", "assets", "parts")}
    results = run_plant(tmp_path, files)
    assert results.result.fleet.failures > 1000
    assert len(results.result.actions) <= 2, [action.reason for action in results.result.actions]
