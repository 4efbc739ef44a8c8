import pytest

from connectors.errors import InputError
from tests.connectors.tidy.tables import column, note, tidied


@pytest.mark.parametrize("order", [list, reversed])
def test_overlapping_faults_find_their_own_ends(order):
    rows = [
        "A|2024-01-13 07:00|fault_end|belt",
        "A|2024-01-13 08:00|fault_start|fan",
        "A|2024-01-13 09:00|fault_start|disk",
        "A|2024-01-13 10:00|fault_end|fan",
        "A|2024-01-13 15:00|fault_end|disk",
        "B|2024-01-13 09:00|fault_start|fan",
    ]
    batch = tidied("Asset|Time|Event|Component", *order(rows))
    events = batch.tables["events"].select("asset_id", "component", "kind", "duration_h")
    assert set(events.rows()) == {
        ("A", "fan", "failure", 2),
        ("A", "disk", "failure", 6),
        ("B", "fan", "failure", None),
    }
    assert (batch.rows_joined, batch.rejected.height) == (2, 1)
    assert note(batch, "open_starts")


def test_a_polled_state_is_one_stop():
    states = ("UP", "DOWN", "DOWN", "UP", "UP")
    batch = tidied("Asset|Time|State", *(f"A|2024-01-13 0{n}:30|{state}" for n, state in enumerate(states)))
    assert column(batch, "duration_h", "events") == [2]


def test_phases_from_settings():
    lines = ("Asset|Time|Code", "A|2024-01-13 08:00|K1", "A|2024-01-13 09:30|K0")
    batch = tidied(*lines, phases={"start": ["K1"], "end": ["K0"]})
    assert column(batch, "duration_h", "events") == [1.5]


@pytest.mark.parametrize(
    ("unit", "time", "expected"),
    [("d", "1.5", "2024-03-31 12:00"), ("h", "36", "2024-03-31 12:00"), ("min", "90", "2024-03-30 01:30")],
)
def test_times_since_an_origin(unit, time, expected):
    batch = tidied("Asset|Event time|Work type", f"A|{time}|CM", origin="2024-03-30", time_unit=unit)
    assert column(batch, "started_at") == [expected]


@pytest.mark.parametrize(("settings", "named"), [({}, "origin"), ({"origin": "2024-03-30"}, "time_unit")])
def test_plain_numbers_ask_for_what_is_missing(settings, named):
    with pytest.raises(InputError, match=named):
        tidied("Asset|Event time|Work type", "A|1.5|CM", table="events", **settings)


def test_records_of_switching_become_runs():
    batch = tidied(
        "Time|Machine|State",
        "2024-01-13 08:00|M1|ON",
        "2024-01-13 18:00|M1|OFF",
        "2024-01-14 22:00|M1|ON",
        "2024-01-15 02:00|M1|OFF",
    )
    assert column(batch, "on_at", "meters") == ["2024-01-13 08:00", "2024-01-14 22:00"]
    assert column(batch, "off_at", "meters") == ["2024-01-13 18:00", "2024-01-15 02:00"]


def test_shifts_add_up_to_the_day():
    batch = tidied("Дата|Обладнання|1 зміна|2 зміна|3 зміна", "13.01.2024|В-1|8|7,5|", "14.01.2024|В-1|8|8|4")
    assert column(batch, "worked", "meters") == [15.5, 20]


def test_a_failure_in_a_night_run_falls_on_the_next_day():
    batch = tidied(
        "Дата|Виріб|Час увімкнення|Час вимкнення|Час відмови|Час відновлення",
        "13.01.2024|Р-1|08:00|20:00||",
        "14.01.2024|Р-1|20:00|08:00|02:00|03:00",
    )
    assert column(batch, "off_at", "meters") == ["2024-01-13 20:00", "2024-01-15 08:00"]
    assert column(batch, "started_at", "events") == ["2024-01-15 02:00"]
    assert column(batch, "duration_h", "events") == [1]
