import pytest

from connectors.errors import InputError
from tests.connectors.files.logs import HEADER, RECORDS, clean, events, read
from tests.connectors.files.writers import WORKBOOKS, xlsx


def machines(names=("007", "Н-2"), title=None):
    return {
        name: [
            *([[title.format(asset)]] if title else []),
            HEADER[1:],
            *(r[1:] for r in RECORDS if r[0] == asset),
        ]
        for name, asset in zip(names, ("007", "Н-2"), strict=True)
    }


@pytest.mark.parametrize("write", WORKBOOKS.values())
def test_a_sheet_for_each_year(tmp_path, write):
    sheets = {"2023": [HEADER, *RECORDS[:2]], "2024": [HEADER, *RECORDS[2:]]}
    assert events(tmp_path, "log.xls", write(sheets)) == clean(tmp_path)


@pytest.mark.parametrize("write", WORKBOOKS.values())
def test_a_sheet_for_each_machine(tmp_path, write):
    sheets = machines(("007 2023", "Н-2"))
    assert events(tmp_path, "log.xls", write(sheets)) == clean(tmp_path)
    assert '"Н-2" was taken' in read(tmp_path, "log.xls", write(sheets))[1].notes[-1].message


@pytest.mark.parametrize(
    "title",
    [
        "Обладнання: {}",
        "Журнал відмов насоса {} за 2024 р.",
        "Site: North Asset ID: {} Model: K80",
        "Pump {} log",
    ],
)
def test_the_title_names_the_machine(tmp_path, title):
    assert events(tmp_path, "log.xlsx", xlsx(machines(("Аркуш1", "Аркуш2"), title))) == clean(tmp_path)


def test_a_copied_title_yields_to_the_name(tmp_path):
    assert events(tmp_path, "log.xlsx", xlsx(machines(title="Обладнання: Н-9"))) == clean(tmp_path)


def test_a_column_beats_the_name(tmp_path):
    sheets = {"Лінія 1": [HEADER, *RECORDS[:2]], "Лінія 2": [HEADER, *RECORDS[2:]]}
    assert events(tmp_path, "log.xlsx", xlsx(sheets)) == clean(tmp_path)


@pytest.mark.parametrize(
    "name",
    [
        "2023",
        "2023 р.",
        "Sheet1",
        "Січень",
        "Jan 2023",
        "Q1 2023",
        "01.2023",
        "Цех 1",
        "Відмови",
        "1",
        "Pumps 2023",
    ],
)
def test_a_period_or_a_place_is_no_machine(tmp_path, name):
    with pytest.raises(InputError, match="asset_id"):
        events(tmp_path, "log.xlsx", xlsx(machines((name, "Н-2"))))


def test_codes_under_an_unknown_header_may_be_the_assets(tmp_path):
    rows = [["Widget", *HEADER[1:]], *([f"W{n % 2}", *row[1:]] for n, row in enumerate(RECORDS))]
    with pytest.raises(InputError, match="asset_id"):
        events(tmp_path, "log.xlsx", xlsx({"Line 1": rows, "Line 2": rows}))


def test_the_sheet_can_be_set_as_any_column(tmp_path):
    found = events(tmp_path, "log.xlsx", xlsx(machines(("1", "2"))), columns={"asset_id": "[sheet]"})
    assert [event["asset_id"] for event in found] == ["1", "1", "2", "2"]


def test_a_short_sheet_takes_its_date_order_and_decimal_mark_from_the_others(tmp_path):
    header = ["Asset", "Date", "Cost"]
    rows = [["P1", "25/03/2023", "80,5"], ["P1", "26/03/2023", "7,25"], ["P1", "03/04/2024", "1,250"]]
    found = events(tmp_path, "log.xlsx", xlsx({"2023": [header, *rows[:2]], "2024": [header, rows[2]]}))
    assert found == events(tmp_path, "one.xlsx", xlsx({"log": [header, *rows]}))
    assert (found[2]["started_at"].day, found[2]["cost"]) == (2, 1.25)
