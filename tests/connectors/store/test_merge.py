import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.connectors.store.plant import Plant, day, event, export


def test_a_key_keeps_the_most_rows_that_it_has_in_any_one_export():
    plant = Plant(export("a", [event(1)] * 3), export("b", [event(1)] * 2 + [event(2)]))
    assert plant.events["started_at"].to_list() == [day(1)] * 3 + [day(2)]


def test_rows_of_one_key_are_paired_by_likeness():
    leak, noise = event(1, description="leak", cost=1), event(1, description="noise", cost=20)
    for survivor in (leak, noise):
        plant = Plant(export("a", [leak, noise]), export("b", [survivor, event(2)]))
        assert plant.events["cost"].sum() == 21


@pytest.mark.parametrize("ids", [{}, {"event_id": "7"}])
@pytest.mark.parametrize("names", ["ab", "ba"])
def test_the_latest_export_wins_but_a_known_end_beats_a_missing_one(names, ids):
    older = export(names[0], [event(1, hours=6, cost=10, **ids)])
    newer = export(names[1], [event(1, cost=30, **ids), event(5)])
    row = Plant(older, newer).events.row(0, named=True)
    assert (row["cost"], row["restored_at"], row["duration_h"]) == (30, day(1.25), 6)


def test_a_borrowed_end_follows_an_edited_start():
    older = export("a", [event(1, hours=12, event_id="7")])
    plant = Plant(older, export("b", [event(1.25, event_id="7")]))
    assert plant.events.select("started_at", "duration_h").rows() == [(day(1.25), 6)]
    plant = Plant(older, export("b", [event(3, event_id="7")]))
    assert plant.events.select("restored_at", "duration_h").rows() == [(None, None)]


def test_an_id_holds_within_one_source_asset_and_component():
    rows = [event(1, event_id="7"), event(1, "P2", event_id="7"), event(1, event_id="7", component="seal")]
    assert Plant(export("a", rows), export("b", [event(4, event_id="7")], scope="other")).events.height == 4


def test_different_ids_stay_apart_and_an_export_without_ids_adds_nothing():
    named = export("a", [event(1, event_id="7"), event(1, event_id="8")])
    assert Plant(named, export("b", [event(1)] * 2)).events.height == 2
    assert Plant(named, export("b", [event(1)] * 3)).events.height == 3
    assert Plant(export("a", [event(1, event_id="7"), event(1)])).events.height == 2


def test_operation_lines_are_one_event_with_all_their_cost():
    strip = event(1, hours=6, event_id="7", description="strip", cost=10)
    fit = event(1.125, hours=6, event_id="7", description="fit", cost=25)
    plant = Plant(export("a", [fit, strip, strip]))
    assert plant.events.select("started_at", "restored_at", "duration_h", "cost", "labour_h").rows() == [
        (day(1), day(1.375), 9, 35, None)
    ]
    assert plant.notes["event_lines_joined"].parameters["count"] == 2


def test_overlapping_stated_downtime_of_lines_counts_once():
    lines = [event(n, event_id="7", downtime_h=h, duration_h=h) for n, h in [(1, 4), (1, 4), (1.5, 2)]]
    assert Plant(export("a", lines)).events.select("downtime_h", "duration_h").rows() == [(6, 6)]


def test_ids_that_restart_each_year_lose_no_failure():
    years = [[event(365 * year + n, event_id=str(n)) for n in range(5)] for year in range(2)]
    plants = [
        Plant(export("a", years[0] + years[1])),
        Plant(export("a", years[0]), export("b", years[1])),
        Plant(export("a", years[0])).night(export("a", years[1])),
    ]
    assert [(p.events.height, "event_id_reused" in p.notes) for p in plants] == [(10, True)] * 3


def test_spellings_fold_to_the_registers_else_the_commonest():
    log = [
        event(1, "р-1", component="Seal"),
        event(2, "р-1", component="seal"),
        event(3, "k 2", component="seal"),
    ]
    log += [event(4, "K2"), event(5, "K2")]
    plant = Plant(export("log", log), export("register", [{"asset_id": "P-1"}], "assets"))
    assert plant.events["asset_id"].to_list() == ["K2"] * 3 + ["P-1"] * 2
    assert set(plant.events["component"]) == {"seal", None}
    assert plant.notes["asset_id_spellings"].parameters["count"] == 2


def test_registers_combine_their_fields_and_note_conflicts():
    one = {"asset_id": "P1", "asset_type": "pump", "site": "north", "covariates": '{"maker":"X"}'}
    two = {"asset_id": "p1", "site": "south", "hours_per_day": 8, "covariates": '{"duty":"hard"}'}
    plant = Plant(export("a", [one], "assets")).night(export("b", [two], "assets"))
    (row,) = plant.tables["assets"].to_dicts()
    assert (row["asset_type"], row["site"], row["hours_per_day"]) == ("pump", "south", 8)
    assert json.loads(row["covariates"]) == {"maker": "X", "duty": "hard"}
    assert plant.notes["register_conflict"].parameters["column"] == "site"


def test_parts_are_known_by_type_and_component():
    costs = [
        {"component": "seal", "unit_cost": 5},
        {"asset_type": "fan", "component": "seal", "unit_cost": 9},
    ]
    plant = Plant(export("a", costs, "parts"), export("b", [{"component": "Seal", "on_hand": 2}], "parts"))
    assert plant.tables["parts"].select("unit_cost", "on_hand").rows() == [(5, 2), (9, None)]


def test_two_shifts_stay_and_a_repeated_meter_row_is_one():
    shifts = [{"asset_id": "P1", "read_at": day(n), "worked": 8} for n in (1, 1, 2)]
    plant = Plant(export("a", shifts[:2], "meters"), export("b", shifts, "meters"))
    assert plant.tables["meters"]["worked"].sum() == 24


EVENTS = st.builds(
    event,
    st.sampled_from([0, 0.5, 1, 40]),
    st.sampled_from(["P1", "p1", "P2"]),
    st.sampled_from([None, 3]),
    event_id=st.sampled_from([None, None, "1", "2"]),
    cost=st.sampled_from([None, 1, 2]),
)


@given(st.lists(st.lists(EVENTS, min_size=1, max_size=8), min_size=1, max_size=3), st.randoms())
def test_order_names_and_repetition_change_nothing(logs, random):
    plant = Plant(*(export(f"a{n}", rows) for n, rows in enumerate(logs)))
    expected, notes = plant.events, plant.notes
    shuffled = [random.sample(rows, len(rows)) for rows in random.sample(logs, len(logs))]
    exports = [export(f"b{n}", rows) for n, rows in enumerate(shuffled)]
    other = Plant(*exports)
    assert other.events.equals(expected)
    assert other.night(*exports).events.equals(expected)
    assert other.notes == notes
