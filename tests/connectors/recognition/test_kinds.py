import polars as pl
import pytest

from connectors.recognition.kinds import apply_kind_settings, known_kind
from connectors.source import Source

VALUES = {
    "failure": "PM01; pm01 Corrective; CM; EM; Breakdown; Un-planned; Unscheduled repair; Відмова; вiдмова; "
    "Аварійний ремонт; Позаплановий ремонт; Не плановий ремонт; внеплановый ремонт; Отказ; M2; "
    "Forced outage; BRKD",
    "preventive": "PM; ТО-1; TO-2; ТО; ЩТО; Preventive Maintenance; ППР; Плановий ремонт; "
    "Поточний ремонт; Техническое обслуживание",
    "replacement": "PM02; Planned replacement; Планова заміна; Замена",
    "overhaul": "Overhaul; Капітальний ремонт; середній ремонт; КР; Плановый капитальный ремонт",
    "inspection": "Inspection; Плановий огляд; Unscheduled inspection; Calibration",
    "defect": "Пошкодження; Defect; Corrective from PM",
    "other": "PM06; Modification",
    None: "Non-routine; Repair after inspection; Ремонт після огляду; PM13; ZM01; "
    "Under Investigation; No fault found; Failure finding; Без відмов; "
    "Call to vendor; 3",
}


@pytest.mark.parametrize(
    ("text", "kind"), [(text, kind) for kind, texts in VALUES.items() for text in texts.split("; ")]
)
def test_known_kinds(text, kind):
    reading = known_kind(text)
    assert (reading and reading.kind) == kind


def test_settings_reach_stored_rows_whatever_the_case_and_spacing():
    events = pl.DataFrame(
        {"kind_text": ["Z 1", "z2", "Z(3)", "PM01", None], "kind": ["other"] * 3 + ["failure", "other"]}
    )
    source = Source(kinds={"defect": ["z*"], "failure": ["z1"], "inspection": ["z(3)"]})
    assert apply_kind_settings(events, source)["kind"].to_list() == [
        "failure",
        "defect",
        "inspection",
        "failure",
        "other",
    ]


def test_only_an_empty_value_stands_for_empty_cells():
    events = pl.DataFrame({"kind_text": ["x", None], "kind": ["other", "other"]})
    assert apply_kind_settings(events, Source(kinds={"failure": ["*"]}))["kind"].to_list() == [
        "failure",
        "other",
    ]
    assert apply_kind_settings(events, Source(kinds={"failure": [""]}))["kind"].to_list() == [
        "other",
        "failure",
    ]
