"""Invented exports in the shapes that maintenance systems and hand-kept journals have."""

import pytest

from tests.connectors.tidy.tables import column, note, tidied


def reasons(batch):
    return dict(batch.rejected.select("source_row", "reason").rows())


def test_sap_notifications():
    batch = tidied(
        "Order|Notification|Notifictn type|Equipment|Functional Loc.|Breakdown|Malfunct. start|"
        "Start Malfn (T)|Malfunct.end|Malfunction end|Breakdown dur.|Unit|System status",
        "41|11|M2|101|A-1|X|13.01.2024|08:00:00|13.01.2024|12:30:00|4,50|H|NOCO ORAS",
        "|12|M1|101|A-1||15.01.2024|09:00:00||00:00:00|0,00|H|OSNO",
        "41|13|M2||A-1|X|20.01.2024|22:00:00|21.01.2024|01:00:00|180|MIN|NOCO",
        "42|14|M2|102|A-2|X|22.01.2024|22:00:00|||0|H|NOCO DLFL",
        "43|15|M3|102|A-2||23.01.2024|10:00:00||00:00:00|0|H|NOCO",
    )
    assert column(batch, "event_id") == ["11", "12", "13", "15"]
    assert column(batch, "asset_id") == ["101", "101", "101", "102"]
    assert column(batch, "kind") == ["failure", "defect", "failure", "preventive"]
    assert column(batch, "restored_at") == ["2024-01-13 12:30", None, "2024-01-21 01:00", None]
    assert column(batch, "duration_h") == [4.5, None, 3, None]
    assert "cancelled" in reasons(batch)[5]


def test_sap_orders_with_three_descriptions():
    batch = tidied(
        "Order|Order Type|Equipment|Description|Description (2)|Description (3)|Bas. start date|"
        "Basic fin. date|Total act.costs|System status",
        "1|PM01|101|Feed pump|Pump house|Seal leak|13.01.2024|14.01.2024|1.200,50|TECO CNF",
        "2|PM02|101|Feed pump|Pump house|New seal|15.01.2024|15.01.2024|100,00|CLSD",
        "3|ZM07|102|Fan|Roof|Paint|15.03.2024|16.03.2024|0,00|TECO",
        "4|PM03|101|Feed pump|Pump house|Service|15.02.2024|16.02.2024|0,00|CRTD MANC",
        "5|PM01|102|Fan|Roof|Belt|15.03.2027|16.03.2027|0,00|REL",
        "6|PM01|102|Fan|Roof|Belt|15.03.2024|16.03.2024|0,00|CLSD NCMP",
    )
    assert column(batch, "description") == ["Seal leak", "New seal", "Paint"]
    assert column(batch, "kind") == ["failure", "replacement", "other"]
    assert column(batch, "cost") == [1200.5, 100, 0]
    assert column(batch, "duration_h") == [None] * 3, "scheduled dates are not a stop"
    assert '"ZM07" (1)' in note(batch, "unknown_kinds")
    for row, why in {5: "not been done", 6: "future", 7: "cancelled"}.items():
        assert why in reasons(batch)[row]


def test_maximo():
    batch = tidied(
        "WONUM|ASSETNUM|WORKTYPE|STATUS|FAILDATE|REPORTDATE|ACTSTART|ACTFINISH|ACTTOTALCOST|DOWNTIME",
        "1|P1|CM|CLOSE|2024-01-13 06:00|2024-01-13 07:00|2024-01-13 08:00|2024-01-13 10:00|90|1",
        "2|P1|PM|COMP||2024-01-01 07:00|2024-01-15 08:00|2024-01-15 10:00|10|0",
        "3|P2|EM|WAPPR||2024-02-03 07:00|||0|1",
        "4|P1|PM|WSCH||2024-02-01 07:00|||0|0",
        "5|P2|EM|CAN||2024-02-01 07:00|||0|0",
    )
    assert column(batch, "started_at") == ["2024-01-13 06:00", "2024-01-15 08:00", "2024-02-03 07:00"]
    assert column(batch, "kind") == ["failure", "preventive", "failure"]
    assert column(batch, "duration_h") == [4, 2, None]
    assert list(reasons(batch)) == [5, 6]


def test_1c_acts_and_the_reading_of_current_repair():
    lines = (
        "Номер|Дата|Пометка удаления|Объект ремонта|Вид ремонта|Дата начала|Дата окончания",
        "01|20.01.2024 10:00:00|Нет|Н-1|Аварийный ремонт|13.01.2024 8:00:00|13.01.2024 12:00:00",
        "02|21.01.2024 10:00:00|Нет|Н-1|Текущий ремонт|14.01.2024 8:00:00|14.01.2024 10:00:00",
        "03|22.01.2024 10:00:00|Да|Н-2|Аварийный ремонт|15.01.2024 8:00:00|15.01.2024 12:00:00",
    )
    batch = tidied(*lines)
    assert column(batch, "kind") == ["failure", "preventive"]
    assert column(batch, "duration_h") == [4, 2]
    assert "cancelled" in reasons(batch)[4]
    assert "read as preventive. If you use it otherwise, say so in [source.kinds]" in note(
        batch, "doubtful_kinds"
    )
    settled = tidied(*lines, kinds={"failure": ["текущий ремонт"]})
    assert column(settled, "kind") == ["failure", "failure"]
    assert not note(settled, "doubtful_kinds")


def test_a_log_of_defects_with_a_failure_flag():
    batch = tidied(
        "Объект ремонта|Дата обнаружения|Отказ", "Н-1|13.01.2024|Нет", "Н-2|14.01.2024|Да", name="Дефекты.csv"
    )
    assert column(batch, "kind") == ["defect", "failure"]


def test_planned_work_does_not_stop_an_asset_from_the_day_that_it_was_raised():
    batch = tidied(
        "Work Order #|Category|Asset ID|Created On|Completed On|Work Type",
        "1|Mechanical|C1|01/13/2024 08:00|01/13/2024 11:00|Reactive",
        "2|Electrical|C1|01/01/2024 00:00|01/19/2024 11:00|Preventive",
    )
    assert column(batch, "started_at") == ["2024-01-13 08:00", "2024-01-19 11:00"]
    assert column(batch, "duration_h") == [3, None]
    assert column(batch, "asset_type") == [None, None]


@pytest.mark.parametrize(
    ("status", "happened"),
    [
        *((text, False) for text in ("Skipped", "On Hold", "Not Started", "Not completed", "Не виконано")),
        *((text, True) for text in ("Done", "Completed, not billed", "Виконано")),
    ],
)
def test_statuses_of_planned_work(status, happened):
    batch = tidied("Asset|Date|Work type|Status", f"A|2024-01-13|PM|{status}")
    assert batch.tables["events"].height == happened


def test_a_kind_that_only_sounds_cancelled_is_kept():
    kinds = ("Can jam", "Відхилення параметрів", "Cancelled PM", "Скасовано")
    batch = tidied("Asset|Date|Event type", *(f"A|2024-01-13|{kind}" for kind in kinds))
    assert column(batch, "kind_text") == ["Can jam", "Відхилення параметрів"]


def test_headers_of_database_fields():
    batch = tidied(
        "EVT_OBJECT|EVT_JOBTYPE|EVT_TARGET|EVT_START|EVT_COMPLETED|EVT_DOWNTIMEHRS",
        "P1|BRKD|2024-01-14|2024-01-13 08:00|2024-01-13 10:00|3",
    )
    assert (column(batch, "kind"), column(batch, "duration_h")) == (["failure"], [3])


@pytest.mark.parametrize("dates", ["Date In|Date Out", "Date Out|Date In"])
def test_a_workshop_s_money_is_not_hours(dates):
    batch = tidied(f"Unit #|{dates}|Parts $|Labor $", "101|1/13/2024|1/15/2024|100|200")
    assert (column(batch, "cost"), column(batch, "labour_h")) == ([300], [None])
    assert column(batch, "duration_h") == [48]


def test_not_every_stop_in_a_hand_kept_journal_is_a_failure():
    lines = (
        "№ з/п|Дата|Обладнання|Час зупинки|Час пуску|Причина зупинки|Хто усунув",
        "1|13.01.24|Прес 1|8.30|10.15|обрив паса|AB",
        "2|14.01.24|Прес 1|22.00|1.30|планове ТО|AB",
        "3|15.01.24|Прес 2|9.00|9.30|немає сировини|AB",
        "4|16.01.24|Прес 2|9.00|11.00|заклинило після ТО|AB",
        "5|17.01.24|Прес 2|9.00|10.00|заклинило при переналадці|AB",
    )
    batch = tidied(*lines)
    assert column(batch, "kind") == ["failure", "preventive", "other", "failure", "failure"]
    assert column(batch, "duration_h") == [1.75, 3.5, 0.5, 2, 1]
    assert '"планове ТО" (1)' in note(batch, "kinds_by_reason")
    assert column(tidied(*lines, kinds={"failure": ["немає*"]}), "kind")[2] == "failure"


@pytest.mark.parametrize("header", ["Root cause", "Failure reason"])
def test_the_cause_of_a_failure_does_not_unmake_it(header):
    causes = ("Setup", "Wear", "Overload")
    batch = tidied(f"Asset|Date|{header}", *(f"A|2024-01-13|{cause}" for cause in causes))
    assert column(batch, "kind") == ["failure"] * 3


def test_planned_work_among_descriptions_is_pointed_out():
    texts = ("Leak", "ТО-2", "Noise")
    batch = tidied("Asset|Date|Description", *(f"A|2024-01-13|{text}" for text in texts))
    assert '"ТО-2" in row 3' in note(batch, "looks_planned")


def test_one_name_on_two_lines_is_pointed_out():
    lines = ("Line|Machine|Date", "L1|Filler|2024-01-13", "L2|Filler|2024-01-14")
    assert '"Filler"' in note(tidied(*lines), "namesakes")
    apart = tidied(*lines, columns={"asset_id": ["Line", "Machine"]})
    assert (column(apart, "asset_id"), note(apart, "namesakes")) == (["L1/Filler", "L2/Filler"], "")


def test_hours_and_minutes_with_a_dot():
    rows = (f"13.01.2024|1|{hours}" for hours in ("1.30", "0.15", "2.3", "2"))
    assert column(tidied("Дата|Інв. №|Простій, год.хв", *rows), "duration_h") == [1.5, 0.25, 2.5, 2]


def test_an_alarm_going_on_and_off_is_not_a_run():
    batch = tidied("Turbine|Alarm code|Time on|Time off", "T1|101|2024-01-13 08:00|2024-01-13 10:00")
    assert (list(batch.tables), column(batch, "duration_h")) == (["events"], [2])
