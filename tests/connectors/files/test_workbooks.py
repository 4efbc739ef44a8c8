from datetime import date, datetime, time, timedelta

import openpyxl
import pytest

from connectors.errors import InputError
from connectors.files.read import read_file
from connectors.source import Source
from connectors.values.numbers import parse_numbers

LOG = [["tag", "cost"], ["P1", 5]]


def save(folder, sheets, merges=(), name="log.xlsx"):
    workbook = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for merge in merges:
            sheet.merge_cells(merge)
    workbook.save(folder / name)
    return folder / name


def test_typed_cells_are_spelt_one_way(tmp_path):
    row = [
        "007",
        12.0,
        1.234,
        date(2024, 1, 5),
        datetime(2024, 1, 5, 8, 30),
        time(8, 30),
        timedelta(hours=40),
    ]
    (table,) = read_file(save(tmp_path, {"a": [list("abcdefg"), row]}), Source())
    assert table.cells.row(0) == (
        "007",
        "12",
        "1.234",
        "2024-01-05",
        "2024-01-05 08:30:00",
        "08:30:00",
        "40:00:00",
    )
    assert table.typed >= set("bcdefg")


def test_numbers_among_text_keep_their_value(tmp_path):
    (table,) = read_file(save(tmp_path, {"a": [["cost"], [1.234], ["2,5"]]}), Source())
    assert parse_numbers(table.cells["cost"]).to_list() == [1.234, 2.5]


def test_a_printed_form(tmp_path):
    rows = [
        ["Журнал відмов"],
        [],
        ["Агрегат", "Відмова", None, "Вартість"],
        [None, "дата", "вузол", None],
        [1, 2, 3, 4],
        ["Н-1", date(2024, 1, 5), "вал", 100],
        [None, date(2024, 1, 6), "муфта", None],
        ["Н-2", date(2024, 1, 7), None, 50],
        ["Разом", None, None, 150],
        ["Склав: ______"],
    ]
    merges = ["B1:E1", "B3:B4", "C3:D3", "E3:E4", "B6:B7", "E6:E7"]
    (table,) = read_file(save(tmp_path, {"2024": [[None, *row] for row in rows]}, merges), Source())
    assert table.cells.to_dict(as_series=False) == {
        "Агрегат": ["Н-1", "Н-1", "Н-2"],
        "Відмова дата": ["2024-01-05", "2024-01-06", "2024-01-07"],
        "Відмова вузол": ["вал", "муфта", None],
        "Вартість": ["100", None, "50"],
    }
    assert (table.title, table.sheet, table.rows.to_list()) == ("Журнал відмов", "2024", [6, 7, 8])
    assert [note.code for note in table.notes] == ["footer_rows", "merged_cells"]


def test_sheets(tmp_path):
    path = save(tmp_path, {"2023": LOG, "2024": LOG, "2025": LOG[:1]}, name="misnamed.csv")
    tables = read_file(path, Source())
    assert [table.sheet for table in tables] == ["2023", "2024"]
    assert "2025" in tables[0].notes[0].message
    assert [table.sheet for table in read_file(path, Source(sheet="2024"))] == ["2024"]
    with pytest.raises(InputError, match=r'no sheet "2020".*"2023"'):
        read_file(path, Source(sheet="2020"))


def test_empty_and_damaged_workbooks(tmp_path):
    with pytest.raises(InputError, match="empty"):
        read_file(save(tmp_path, {}), Source())
    path = save(tmp_path, {"a": LOG})
    path.write_bytes(path.read_bytes()[:-200])
    with pytest.raises(InputError, match="truncated or corrupt"):
        read_file(path, Source())
