import random

import pytest

from connectors.store.locations import labels
from tests.connectors.store.plant import Plant, day, event, export


def daily(days, **fields):
    return [event(n, **fields) for n in days]


def test_a_rolling_export_keeps_older_routine_work():
    plant = Plant(export("log", daily(range(30), description="grease")))
    assert plant.night(export("log", daily(range(10, 40), description="grease"))).events.height == 40


def test_a_first_day_that_is_partly_covered_loses_nothing():
    old = [*daily([0, 1, 1, 1, 2]), event(1, "P2")]
    plant = Plant(export("log", old))
    for last in (3, 4):
        plant.night(export("log", daily([1, 2, 3, last][:last])))
    assert plant.statuses == ["read"]
    assert plant.events.height == len(old) + 2


@pytest.mark.parametrize("stray", [-4000, 2])
def test_a_stray_date_does_not_stretch_the_covered_dates(stray):
    plant = Plant(export("log", daily(range(100))))
    plant.night(export("log", [event(stray, "P2"), *daily(range(70, 110))]))
    assert (plant.statuses, plant.events.height) == (["read"], 111)


@pytest.mark.parametrize(("removed", "status", "left"), [(10, "read", 90), (11, "held_back", 100)])
def test_removing_over_a_tenth_is_held_back_until_confirmed(removed, status, left):
    shrunk = export("log", daily([*range(40), *range(40 + removed, 100)]))
    plant = Plant(export("log", daily(range(100)))).night(shrunk)
    assert (plant.statuses, plant.events.height) == ([status], left)
    assert plant.night(shrunk, confirmed=["log"]).events.height == 100 - removed


@pytest.mark.parametrize("ids", [False, True])
@pytest.mark.parametrize("position", [0, 2, 4])
@pytest.mark.parametrize(
    "edit",
    [{"kind": "defect"}, {"component": "seal"}, {"cost": 5}, {"started_at": day(1.5)}, {"asset_id": "P9"}],
)
def test_an_edit_is_neither_a_removal_nor_a_second_event(edit, position, ids):
    rows = [event(n, description=f"job {n}", event_id=str(n) if ids else None) for n in range(5)]
    plant = Plant(export("log", rows))
    rows[position] = rows[position] | edit
    assert plant.night(export("log", rows)).events.equals(Plant(export("log", rows)).events)


def test_a_record_may_move_between_sheets():
    plant = Plant(export("log", {"open": daily([0, 1]), "closed": daily([2], hours=3)}))
    plant.night(export("log", {"open": daily([3]), "closed": daily([0, 1, 2], hours=3)}))
    assert plant.events["duration_h"].to_list() == [3, 3, 3, None]


def test_a_corrected_setting_replaces_the_same_content_outright():
    plant = Plant(export("log", daily([0, 31, 59]), version="same"))
    assert plant.night(export("log", daily([0, 1, 2]), version="same")).events["started_at"].max() == day(2)


def test_a_time_zone_corrected_on_the_night_of_a_new_version_doubles_nothing():
    plant = Plant(export("log", daily(range(20)), settings="UTC"))
    plant.night(export("log", daily(n + 0.25 for n in range(21)), settings="Chicago"))
    assert (plant.statuses, plant.events.height) == (["read"], 21)


def test_kept_rows_follow_corrected_kinds():
    plant = Plant(export("log", daily(range(5), kind="other", kind_text="X")))
    plant.night(export("log", daily(range(3, 8), kind_text="X")), kinds={"failure": ["X"]})
    assert plant.events["kind"].to_list() == ["failure"] * 8


def test_ids_still_hold_when_their_source_is_renamed():
    plant = Plant(export("a", [event(1, event_id="7")]))
    assert plant.night(export("b", [event(2, event_id="7")], scope="logs/*")).events.height == 1


def test_a_file_moved_and_changed_in_one_night_is_the_same_export():
    plant = Plant(export("old/log", daily(range(20))))
    assert plant.night(export("new/log", daily(range(5, 25)))).statuses == ["read"]
    assert plant.night(export("other/log", daily(range(25), asset="P2"))).events.height == 50


def test_a_register_is_replaced_whole_unless_it_shrinks():
    def register(size):
        return export("assets", [{"asset_id": f"P{n}"} for n in range(size)], "assets")

    plant = Plant(register(20))
    assert plant.night(register(19)).tables["assets"].height == 19
    assert plant.night(register(10)).statuses == ["held_back"]


@pytest.mark.parametrize("ids", [False, True])
def test_thirty_nights_of_rolling_edited_exports_end_as_one_load_of_the_truth(ids):
    rng, truth, plant = random.Random(1), [], Plant()
    for night in range(30):
        recent = [row for row in truth if row["started_at"] > day(night - 5)]
        for row in rng.sample(recent, min(3, len(recent))):
            row |= rng.choice([{"cost": rng.randrange(99)}, {"kind": "defect"}, {"restored_at": day(night)}])
        if night > 8 and night % 3 == 0:
            truth.remove(rng.choice(recent))
        truth += [
            event(night, f"P{rng.randrange(3)}", event_id=f"{night}-{n}" if ids else None) for n in range(4)
        ]
        assert plant.night(export("log", truth[-41:])).statuses == ["read"]
    assert plant.events.equals(Plant(export("truth", truth)).events)


def test_labels_have_only_the_folders_that_tell_files_apart():
    found = labels(["/srv/north/log.csv", "/srv/south/log.csv", "/srv/south/assets.csv"])
    assert list(found.values()) == ["north/log.csv", "south/log.csv", "assets.csv"]


def test_open_orders_just_before_a_rolling_window_cost_no_history():
    rows = daily(n / 10 for n in range(400))
    plant = Plant(export("log", rows[:390]))
    plant.night(export("log", [rows[80], rows[91], *rows[100:200], *rows[201:]]))
    assert (plant.statuses, plant.events.height) == (["read"], 399)


def test_a_confirmed_thinning_is_applied_to_the_first_rows_too():
    plant = Plant(export("log", daily(range(100))))
    assert plant.night(export("log", daily(range(0, 100, 3))), confirmed=["log"]).events.height == 34


def test_ids_that_are_renumbered_each_night_cost_no_history():
    def window(start):
        return [event(start + n, f"P{(start + n) % 3 // 2}", event_id=str(n)) for n in range(12)]

    assert Plant(export("log", window(0))).night(export("log", window(4))).events.height == 16
