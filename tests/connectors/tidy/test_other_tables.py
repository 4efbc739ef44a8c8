import json

import pytest

from tests.connectors.tidy.tables import column, note, tidied


def test_a_register():
    batch = tidied(
        "№|Asset|Commissioned|Retired|Hours per day|Maker",
        "1|007|2015|2014-05-01|25|Acme",
        "2|008|2016-02-20||16|",
    )
    assert column(batch, "asset_id") == ["007", "008"]
    assert column(batch, "commissioned_on") == ["2015-01-01 00:00", "2016-02-20 00:00"]
    assert column(batch, "retired_on") == [None, None]
    assert column(batch, "hours_per_day") == [None, 16]
    assert json.loads(column(batch, "covariates")[0]) == {"Maker": "Acme"}
    assert note(batch, "bare_years")


def test_a_register_needs_only_ids():
    assert tidied("asset_id", "A", "B").table == "assets"


@pytest.mark.parametrize(
    ("header", "cells", "name", "values", "unit"),
    [
        ("Напрацювання, мотогодин", ("100", "180", "250"), "meter", [100, 180, 250], "h"),
        ("Напрацювання, год", ("8", "7:30", "8"), "worked", [8, 7.5, 8], "h"),
        ("Operating hours", ("600", "410", "520"), "worked", [600, 410, 520], "h"),
        ("Пробіг, тис. км", ("1,5", "2", "3"), "meter", [1500, 2000, 3000], "km"),
        ("Відпрацьовано, хв", ("30", "90", "60"), "worked", [0.5, 1.5, 1], "h"),
        ("Cycle counter", ("1", "2", "3"), "meter", [1, 2, 3], "cycles"),
    ],
)
def test_meters_and_their_units(header, cells, name, values, unit):
    batch = tidied(f"Asset|Date|{header}", *(f"A|2024-0{n}-01|{cell}" for n, cell in enumerate(cells, 1)))
    assert column(batch, name, "meters") == values
    assert column(batch, "unit") == [unit] * 3


def test_a_unit_column_and_a_row_with_no_reading():
    batch = tidied("Asset|Date|Meter|Unit", "A|2024-01-05|5|Hrs", "B|2024-01-05|5|Tonnes", "C|2024-01-05||h")
    assert column(batch, "unit") == ["h", "tonnes"]
    assert batch.rejected["source_row"].to_list() == [4]


def test_parts():
    batch = tidied("Part|Price|Lead time (weeks)|Mandatory", "Seal|1 200,50|2|так", "Belt|3|10 days|no")
    assert column(batch, "unit_cost") == [1200.5, 3]
    assert column(batch, "lead_time_days") == [14, 10]
    assert column(batch, "mandatory") == [True, False]
