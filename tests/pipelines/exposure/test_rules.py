"""The rules from records to exposure, on logs small enough to work by hand."""

from datetime import UTC, date, datetime, timedelta

import pytest

from connectors.errors import InputError
from tests.support import run_plant

HEADER = "asset_id,kind,started_at,restored_at\n"
PUMPS = "asset_id,asset_type,observed_from\nP1,pump,2025-01-01\nP2,pump,2025-01-01\n"
JANUARY = "as_of = 2025-01-31"
FLEET = "FROM indicators WHERE level = 'fleet'"


def run(folder, events, assets=PUMPS, settings=JANUARY, **more):
    files = {"events.csv": events, **({"assets.csv": assets} if assets else {})}
    return run_plant(
        folder, files | {f"{name}.csv": text for name, text in more.items()}, settings, until="estimate"
    )


def codes(results):
    return set(results.frame("SELECT code FROM data_notes")["code"])


def every(days, first, count, row):
    return "".join(row.format(first + timedelta(days * n)) + "\n" for n in range(count))


def test_the_two_pump_example(tmp_path):
    events = HEADER + (
        "P1,failure,2025-01-05 08:00,2025-01-05 18:00\nP1,failure,2025-01-05 16:00,2025-01-05 20:00\n"
        "P1,preventive,2025-01-10 00:00,2025-01-10 08:00\nP1,failure,2025-01-30 10:00,\n"
    )
    results = run(tmp_path, events)
    fleet = results.one(FLEET)
    exact = ("failures", "repair_downtime_h", "planned_downtime_h", "exposure", "mttr_h")
    assert [fleet[name] for name in exact] == [3, 26, 8, 1406, 7]
    assert [round(fleet[name], 2) for name in ("mtbf", "mtbf_lo")] == [468.67, 160.37]
    assert round(fleet["mtbf_hi"], 1) == 2272.6
    assert [round(fleet[name], 5) for name in ("availability", "utilisation")] == [0.98184, 0.97639]
    never_failed = results.one("FROM indicators WHERE asset_id = 'P2'")
    assert (never_failed["exposure"], never_failed["mtbf"], never_failed["availability"]) == (720, None, 1)
    # The open repair is censored at 14 h, so a third of repairs are not known to finish.
    curve = results.frame(
        "FROM duration_curves WHERE level = 'fleet' AND kind = 'failure' ORDER BY duration_h"
    )
    assert curve["p_done"].to_list() == pytest.approx([1 / 3, 2 / 3])


def test_repair_wins_over_planned_work_and_other_stoppages_are_apart(tmp_path):
    events = HEADER + (
        "P1,other,2025-01-05 00:00,2025-01-05 20:00\nP1,preventive,2025-01-05 04:00,2025-01-05 12:00\n"
        "P1,failure,2025-01-05 10:00,2025-01-05 15:00\nP2,failure,2024-12-31 20:00,2025-01-01 03:00\n"
    )
    fleet = run(tmp_path, events).one(FLEET)
    assert [fleet[f"{cause}_downtime_h"] for cause in ("repair", "planned", "other")] == [8, 6, 9]
    assert fleet["failures"] == 1
    assert fleet["uptime_share"] == pytest.approx(1417 / 1440)


def test_a_failure_on_the_day_of_retirement_counts_and_a_later_one_does_not(tmp_path):
    assets = "asset_id,commissioned_on,observed_from,retired_on\nP1,2025-01-03,2025-01-01,2025-01-13\n"
    events = (
        HEADER + "P1,failure,2025-01-02 10:00,\nP1,failure,2025-01-13 15:00,\nP1,failure,2025-01-14 00:00,\n"
    )
    results = run(tmp_path, events, assets)
    assert (results.one(FLEET)["failures"], results.one(FLEET)["exposure"]) == (1, 240)
    assert len(results.rows("FROM events")) == 3
    assert "outside_window" in codes(results)
    assert results.one("FROM observed_lives WHERE level = 'fleet' AND life = 'resource'")["mean_life"] == 240


@pytest.mark.parametrize(("known", "availability"), [(4, (1440 - 10) / 1440), (3, None)])
def test_unknown_durations_are_imputed_only_when_four_in_five_are_known(tmp_path, known, availability):
    rows = [f"P1,2025-01-0{n + 1} 10:00,{2 if n >= 5 - known else ''}\n" for n in range(5)]
    fleet = run(tmp_path, "asset_id,started_at,downtime_h\n" + "".join(rows)).one(FLEET)
    assert (fleet["exposure"], fleet["mttr_h"]) == (1440 - 2 * known, 2)
    assert fleet["availability"] == pytest.approx(availability)


def test_a_log_with_no_durations_gives_nulls_not_zeros(tmp_path):
    fleet = run(tmp_path, "asset_id,started_at\nP1,2025-01-05\nP1,2025-01-20\n").one(FLEET)
    assert fleet["exposure"] == 1440
    assert {fleet[name] for name in ("mttr_h", "availability", "repair_downtime_h", "cost")} == {None}


def test_watching_starts_with_the_failures_and_not_with_strays_or_older_maintenance(tmp_path):
    events = "asset_id,kind,started_at\nA,failure,2014-03-01\n"
    events += every(30, date(2023, 1, 1), 24, "A,preventive,{}") + every(
        10, date(2024, 1, 1), 30, "A,failure,{}"
    )
    window = run(tmp_path, events, "asset_id,commissioned_on\nA,2010-01-01\n", "").one("FROM asset_windows")
    assert window["watched_from"] == datetime(2024, 1, 1, tzinfo=UTC)
    assert window["age_from"] == (date(2024, 1, 1) - date(2010, 1, 1)).days * 24


STAGGERED = (
    "asset_id,started_at\n"
    + every(10, date(2020, 1, 1), 147, "always,{}")
    + every(10, date(2020, 1, 1), 30, "early,{}")
    + every(10, date(2023, 3, 1), 30, "late,{}")
    + "seldom,2022-01-01\n"
)


def test_an_implausible_silence_moves_the_window_of_an_undated_asset(tmp_path):
    results = run(tmp_path, STAGGERED, None, "")
    rows = results.rows(
        "SELECT asset_id, failures, exposure / 24 AS days FROM indicators WHERE level = 'asset'"
    )
    assert {row["asset_id"]: (row["failures"], row["days"]) for row in rows} == {
        "always": (147, 1460),
        "early": (30, 290),
        "late": (30, 305),
        "seldom": (1, 1460),
    }
    assert {"presumed_out_of_service", "late_start", "no_register"} <= codes(results)


def test_settings_override_the_assumptions(tmp_path):
    settings = "fleet_size = 6\n[asset.early]\nin_service = true\n[asset.late]\nobserved_from = 2020-01-01\n"
    results = run(tmp_path, STAGGERED, None, settings)
    assert results.one(FLEET)["exposure"] == 6 * 1460 * 24
    assert not {"presumed_out_of_service", "late_start", "no_register"} & codes(results)


@pytest.mark.parametrize(
    ("settings", "named"),
    [
        ("fleet_size = 2", "fleet_size"),
        ("[asset.erly]\nin_service = true", "early"),
        ("as_of = 2001-01-01", "as_of"),
    ],
)
def test_settings_that_contradict_the_records_are_refused(tmp_path, settings, named):
    with pytest.raises(InputError, match=named):
        run(tmp_path, STAGGERED, None, settings)


def test_months_and_clock_changes_are_the_plants(tmp_path):
    results = run(
        tmp_path,
        "asset_id,started_at\nA,2025-04-01 00:30\n",
        "asset_id,observed_from\nA,2025-03-01\n",
        'timezone = "Europe/Kyiv"\nas_of = 2025-05-01',
    )
    flow = results.frame("FROM failure_flow WHERE level = 'fleet' AND axis = 'calendar' ORDER BY month")
    assert flow.select("failures", "exposure").rows() == [(0, 743), (1, 720)]


def exposures(results):
    rows = results.rows("SELECT coalesce(asset_id, level) AS name, unit, exposure FROM indicators")
    return {row["name"]: (row["unit"], pytest.approx(row["exposure"])) for row in rows}


def test_a_meter_is_interpolated_and_extended_and_mixed_units_use_hours(tmp_path):
    assets = "asset_id,observed_from,hours_per_day\nP1,2025-01-01,8\nP2,2025-01-01,12\n"
    meters = (
        "asset_id,read_at,meter,unit\nP1,2025-01-06,5000,km\nP1,2025-01-16,5500,km\nP1,2025-01-26,7000,km\n"
    )
    results = run(tmp_path, "asset_id,started_at\nP1,2025-01-11\n", assets, meters=meters)
    found = exposures(results)
    assert (found["P1"], found["P2"], found["fleet"]) == (("km", 3000), ("h", 360), ("h", 600))
    assert results.one("FROM mcf WHERE asset_id = 'P1'")["age"] == pytest.approx(750)
    assert results.one("FROM mcf WHERE level = 'fleet'")["age"] == pytest.approx(80)


def test_a_meter_that_dates_from_commissioning_gives_the_age(tmp_path):
    assets = "asset_id,commissioned_on,observed_from\nP1,2024-01-01,2025-01-01\nP2,2024-01-02,2025-01-01\n"
    meters = "asset_id,read_at,meter\nP1,2025-01-01,3000\nP1,2025-01-31,3300\n"
    meters += "P2,2025-01-01,20\nP2,2025-01-31,320\n"
    results = run(tmp_path, "asset_id,started_at\nP1,2025-01-11\n", assets, meters=meters)
    assert results.frame("FROM asset_windows ORDER BY asset_id")["age_from"].to_list() == pytest.approx(
        [3000, 3650]
    )


def test_journals_of_hours_worked_and_of_switching_are_clocks(tmp_path):
    worked = "asset_id,read_at,worked\n" + every(1, date(2025, 1, 1), 30, "P1,{},7")
    switched = "asset_id,on_at,off_at\n" + every(1, date(2025, 1, 1), 30, "P2,{0} 08:00,{0} 13:00")
    results = run(
        tmp_path, "asset_id,started_at\nP2,2025-01-03 10:00\n", meters=worked, meters_switching=switched
    )
    assert (exposures(results)["P1"], exposures(results)["P2"]) == (("h", 210), ("h", 150))
    assert results.one("FROM counted_events")["age"] == pytest.approx(12)
    assert results.one("FROM asset_windows WHERE asset_id = 'P2'")["starts"] == pytest.approx(30)


def test_component_lives_run_from_renewal_to_renewal(tmp_path):
    events = "asset_id,component,kind,started_at,description\n" + (
        "P1,seal,failure,2025-01-03,\n"
        "P1,seal,replacement,2025-01-08 06:00,\nP1,seal,failure,2025-01-08 12:00,\n"
        'P1,seal,preventive,2025-01-10,"checked, no need to replace"\n'
        "P1,seal,preventive,2025-01-12,Замінено ущільнення\n"
        "P1,bearing,overhaul,2025-01-15,\nP1,,overhaul,2025-01-20,\n"
    )
    assets = "asset_id,commissioned_on,observed_from\nP1,2020-01-01,2025-01-01\nP2,2025-01-11,2025-01-01\n"
    results = run(tmp_path, events, assets)
    lives = results.frame(
        "SELECT asset_id, component, time / 24, ended_by, start_seen FROM component_lives "
        "ORDER BY 1, 2, started_at"
    )
    assert lives.rows() == [
        ("P1", "bearing", 14, "overhaul", False),
        ("P1", "bearing", 5, "overhaul", True),
        ("P1", "bearing", 11, "window_end", True),
        ("P1", "seal", 2, "failure", False),
        ("P1", "seal", 5.5, "failure", True),
        ("P1", "seal", 3.5, "replacement", True),
        ("P1", "seal", 8, "overhaul", True),
        ("P1", "seal", 11, "window_end", True),
        ("P2", "bearing", 20, "window_end", True),
        ("P2", "seal", 20, "window_end", True),
    ]
    assert results.one("FROM indicators WHERE component = 'seal'")["failures"] == 2
    assert results.one("FROM observed_lives WHERE component = 'seal'")["ended"] == 1


def test_a_component_whose_gaps_keep_shrinking_is_not_renewed(tmp_path):
    days = [round(200 * n**0.5) for n in range(30)]
    rows = "".join(f"P1,gearbox,{date(2020, 1, 1) + timedelta(day)}\n" for day in days)
    rows += "".join(f"P1,belt,{date(2020, 1, 1) + timedelta(35 * n + n % 3)}\n" for n in range(30))
    checks = run(tmp_path, "asset_id,component,started_at\n" + rows, None, "").frame("FROM renewal_checks")
    assert dict(checks.select("component", "renewed").rows()) == {"gearbox": False, "belt": True}


def test_maintenance_indicators(tmp_path):
    events = "asset_id,kind,started_at,downtime_h,labour_h,cost\n" + (
        "P1,ТО-1,2025-01-02,2,4,100\nP1,ТО-1,2025-01-12,4,8,100\nP1,ТО-1,2025-01-22,3,6,100\nP2,ТО-2,2025-01-15,7,2,500\n"
        "P1,defect,2025-01-12,,,\nP2,defect,2025-01-15,,,\nP2,defect,2025-01-16,,,\nP2,failure,2025-01-20,24,1,1\n"
    )
    results = run(tmp_path, events)
    work = results.one("FROM maintenance_indicators WHERE level = 'fleet' AND kind = 'preventive'")
    assert [work[name] for name in ("events", "mean_duration_h", "period", "period_days")] == [4, 4, 237, 10]
    assert [work[f"{name}_per_unit"] * 1400 for name in ("duration", "labour", "cost")] == pytest.approx(
        [16, 20, 800]
    )
    assert results.one("FROM task_indicators WHERE level = 'fleet' AND kind_text = 'ТО-1'")["events"] == 3
    fleet = results.one(FLEET)
    assert (fleet["prevention_effectiveness"], fleet["prevention_gain"], fleet["planned_share"]) == (
        0.75,
        4,
        7 / 8,
    )
    assert fleet["utilisation"] == pytest.approx(1400 / 1440)


def test_a_reading_after_the_last_event_still_gives_the_use_before_it(tmp_path):
    meters = "asset_id,read_at,meter\nP1,2025-01-01,1000\nP1,2025-01-31,1300\nP9,2025-01-31,5\n"
    found = exposures(run(tmp_path, "asset_id,started_at\nP1,2025-01-21\n", settings="", meters=meters))
    assert found["P1"] == ("h", 200)
    assert "P9" not in found


def test_an_open_failure_from_before_the_window_is_not_assumed_in_silence(tmp_path):
    events = HEADER + "P1,failure,2024-12-20 08:00,\nP2,failure,2025-01-05 08:00,2025-01-05 18:00\n"
    results = run(tmp_path, events)
    assert results.one("FROM indicators WHERE asset_id = 'P1'")["repair_downtime_h"] == 720
    assert "still_down" in codes(results)
