import json

import pytest

from connectors.errors import InputError
from tests.connectors.tidy.tables import column, note, tidied


def test_durations():
    batch = tidied(
        "Asset|Start|End|Downtime, min",
        "A|2024-01-05 08:00|2024-01-05 18:00|90",
        "A|2024-01-06 08:00|2024-01-06 18:00|",
        "A||2024-01-07 18:00|2:00",
        "A||2024-01-08 18:00|",
        "A|2024-01-09 08:00|2024-01-09|",
        "A|2024-01-10 08:00|2024-01-10 07:00|",
        "A|2024-01-11|2024-01-13|-5",
    )
    assert column(batch, "duration_h") == [1.5, 10, 2, None, None, None, 48]
    assert column(batch, "started_at")[2:4] == ["2024-01-07 16:00", "2024-01-08 18:00"]
    assert column(batch, "restored_at")[4:6] == ["2024-01-09 00:00", None]
    assert "row 7" in note(batch, "end_before_start")
    assert '"-5"' in note(batch, "impossible_values")


def test_a_column_of_midnights_holds_bare_dates():
    batch = tidied("Asset|Start|End", "A|2024-01-05 00:00:00|2024-01-05 00:00:00")
    assert column(batch, "duration_h") == [None]


def test_from_and_to_run_past_midnight_and_a_clock_change():
    lines = ("Дата|Обладнання|Початок|Кінець", "30.03.2024|А|22:00|06:00", "15.04.2024|А|08:00|")
    batch = tidied(*lines, timezone="Europe/Kyiv")
    assert column(batch, "started_at") == ["2024-03-30 20:00", "2024-04-15 05:00"]
    assert column(batch, "duration_h") == [7, None]
    assert column(batch, "restored_at")[1] is None


def test_rejections_say_why_and_keep_the_row():
    batch = tidied(
        "Asset|Failure date|Status|Cost",
        "A|31.02.2024|done|1",
        "|25.01.2024|done|1",
        "A||done|1",
        "A|25.01.2024|Cancelled|1",
        "A|25.01.2031|open|1",
        "A|25.01.2024|done|{oops}",
        "A|26.01.2024|done|-4",
    )
    assert batch.rejected["reason"].to_list() == [
        '"31.02.2024" in "Failure date" is not a date.',
        '"Asset" is empty.',
        '"Failure date" is empty.',
        'The work was cancelled: "Status" is "Cancelled".',
        '"25.01.2031" in "Failure date" is in the future.',
    ]
    for _, reason, raw, template, parameters in batch.rejected.iter_rows():
        assert template.format(**json.loads(parameters)) == reason
        assert json.loads(raw)["Cost"] == "1"
    assert column(batch, "cost") == [None, -4]
    assert "{oops}" in note(batch, "unreadable_cells")
    assert note(batch, "negative_costs")


def test_ambiguous_dates_stop_unless_a_setting_or_another_column_decides():
    lines = ("Asset|Date", "A|03/04/2024")
    with pytest.raises(InputError, match=r'row 2, column "Date".*date_order'):
        tidied(*lines)
    assert column(tidied(*lines, date_order="mdy"), "started_at") == ["2024-03-04 00:00"]
    assert column(tidied("Asset|Date|Due date", "A|03/04/2024|25/04/2024"), "started_at") == [
        "2024-04-03 00:00"
    ]


def test_unknown_and_empty_kinds_are_never_failures():
    batch = tidied(
        "Asset|Date|Work type", *(f"A|2024-01-05|{kind}" for kind in ("CM", "ZZ", "", "Поточний ремонт"))
    )
    assert column(batch, "kind") == ["failure", "other", "other", "preventive"]
    assert '"ZZ" (1)' in note(batch, "unknown_kinds")
    assert note(batch, "empty_kinds")
    assert "Поточний ремонт" in note(batch, "doubtful_kinds")


@pytest.mark.parametrize(
    ("header", "cells", "kinds"),
    [
        ("Preventive", ("TRUE", "FALSE", ""), ["preventive", "failure", "other"]),
        ("Breakdown", ("X", ""), ["failure", "preventive"]),
        ("Type", ("Z1", "Z2"), ["other", "other"]),
        ("Type", ("Pump", "Pump"), ["failure", "failure"]),
    ],
)
def test_kinds_from_other_columns(header, cells, kinds):
    assert (
        column(tidied(f"Asset|Date|{header}", *(f"A|2024-01-05|{cell}" for cell in cells)), "kind") == kinds
    )


@pytest.mark.parametrize(
    ("name", "header", "kind"),
    [
        ("log.csv", "Part", "failure"),
        ("журнал_ТО.csv", "Опис", "preventive"),
        ("maint.csv", "Part", "replacement"),
    ],
)
def test_the_title_gives_the_kind_where_no_column_does(name, header, kind):
    batch = tidied(f"Asset|Date|{header}", "A|2024-01-05|seal", name=name)
    assert column(batch, "kind") == [kind]
    assert kind in note(batch, "no_kind_column")


def test_placeholder_durations():
    zeros = tidied("Asset|Date|Downtime", *["A|2024-01-05|0"] * 19, "A|2024-01-06|2")
    assert column(zeros, "duration_h") == [None] * 19 + [2]
    assert "95%" in note(zeros, "zero_durations")
    assert "3 h" in note(tidied("Asset|Date|Downtime", *["A|2024-01-05|3:00"] * 20), "default_durations")


def test_settings_join_fill_and_turn_off():
    batch = tidied(
        "Site|Tag|D|T|Cost|Lost",
        "N|12.0|2024-01-05|08:30|4|30",
        "N||2024-01-05|08:30|4|30",
        columns={"asset_id": ["site", "Tag"], "started_at": ["D", "T"], "cost": "", "downtime_h": "Lost"},
        constants={"asset_type": "lift", "kind": "defect"},
        duration_unit="min",
    )
    names = ("asset_id", "started_at", "cost", "duration_h", "asset_type", "kind")
    assert [column(batch, name) for name in names] == [
        ["N/12"],
        ["2024-01-05 08:30"],
        [None],
        [0.5],
        ["lift"],
        ["defect"],
    ]


def test_other_dates_stand_in_for_an_empty_failure_date():
    batch = tidied(
        "ASSETNUM|WORKTYPE|FAILDATE|ACTSTART|REPORTDATE",
        "A|CM|2024-01-05|2024-01-07|2024-01-06",
        "A|PM||2024-02-07|2024-02-01",
        "A|CM|||2024-03-01",
        "A|PM|||2024-04-01",
    )
    assert [at[:10] for at in column(batch, "started_at")] == ["2024-01-05", "2024-02-07", "2024-03-01"]


def test_equally_likely_columns_are_noted():
    assert '"Machine ID"' in note(tidied("Equipment ID|Machine ID|Date", "A|B|2024-01-05"), "columns_alike")
    assert not note(tidied("Asset ID|Machine ID|Date", "A|B|2024-01-05"), "columns_alike")


def test_a_journal_feeds_events_and_meters():
    batch = tidied(
        "Дата|Виріб|Час увімкнення|Час вимкнення|Час відмови|Опис|Лічильник",
        "25.01.2024|Р|20:00|04:00||Зауважень немає|100",
        "26.01.2024|Р|08:00|20:00|10:00|Згорів запобіжник|108",
        "27.01.2024|Р|20:00|08:00|02:00||120",
    )
    assert column(batch, "started_at") == ["2024-01-26 10:00", "2024-01-28 02:00"]
    assert column(batch, "meter") == [108, 120]
    assert column(batch, "off_at", "meters") == ["2024-01-26 04:00", "2024-01-26 20:00", "2024-01-28 08:00"]
    assert column(batch, "meter", "meters") == [100, None, None]


@pytest.mark.parametrize(
    ("headers", "cells", "start", "hours"),
    [
        ("Date|Downtime", "25.01.2024|3:00", "00:00", 3),
        ("Дата|Час простою", "25.01.2024|3:00", "00:00", 3),
        ("Дата|Початок простою|Кінець простою", "25.01.2024|3:00|5:00", "03:00", 2),
        ("Дата|Час зупинки|Час пуску", "25.01.2024|22:00|01:00", "22:00", 3),
        ("Failure date|Repair date", "25.01.2024|27.01.2024", "00:00", 48),
        ("Repair date|Cost", "25.01.2024|4", "00:00", None),
        ("ACTSTART|ACTFINISH|DOWNTIME", "25.01.2024 08:00|25.01.2024 13:00|1", "08:00", 5),
        ("Start|End|Downtime, h", "25.01.2024 08:00|25.01.2024 13:00|1", "08:00", 1),
        ("Дата|Час увімкнення|Час вимкнення|Час відмови", "25.01.2024|20:00|08:00|19:55", "19:55", None),
    ],
)
def test_a_header_is_read_by_the_columns_beside_it(headers, cells, start, hours):
    batch = tidied(f"Asset|{headers}", f"A|{cells}")
    assert (column(batch, "started_at"), column(batch, "duration_h")) == ([f"2024-01-25 {start}"], [hours])


def test_downtime_that_may_be_a_tick_box_is_called_a_guess():
    batch = tidied("Asset|Date|Downtime", "A|2024-01-05|1", "A|2024-01-06|0")
    assert '"Downtime"' in note(batch, "column_guessed")
