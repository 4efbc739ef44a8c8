"""Every way of saving or typing the log gives the events of the clean file."""

import unicodedata
from datetime import UTC, datetime

import pytest

from connectors.errors import InputError
from connectors.source import Source
from connectors.tidy.convert import tidy
from tests.connectors.files.logs import HEADER, LOG, RECORDS, clean, events, read
from tests.connectors.files.writers import delimited
from tests.support import run_plant

LINES = delimited(LOG, ";").decode().splitlines()


def retyped(header, cells):
    """The log with one column written another way; a ";" makes it two columns."""
    rows = [line.split(";") for line in LINES]
    place = HEADER.index(header)
    for row, cell in zip(rows, cells if len(cells) > len(RECORDS) else [header, *cells], strict=True):
        row[place] = cell
    return "".join(";".join(row) + "\n" for row in rows)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251", "koi8-u", "cp866"])
def test_encodings(tmp_path, encoding):
    text = "\n".join(LINES)
    # cp866 has no Ukrainian і, and a Latin one was typed for it.
    text = text.replace("і", "i") if encoding == "cp866" else text
    assert events(tmp_path, "log.csv", text.encode(encoding)) == events(tmp_path, "utf8.csv", text)


def test_a_western_code_page(tmp_path):
    text = "Asset,Date,Description,Cost\nPompe à eau,2024-01-05,Fuite côté moteur,€5\n"
    assert events(tmp_path, "log.csv", text.encode("cp1252")) == events(tmp_path, "utf8.csv", text)


@pytest.mark.parametrize(
    "lines",
    [
        ["sep=;", *LINES],
        ["```csv", *LINES, "```"],
        [LINES[0].replace(", год", ""), "-;-;-;-;год;-", *LINES[1:]],
        [unicodedata.normalize("NFD", line).replace("Знос", "Знос\u200b") for line in LINES],
        [line.replace("Заміна ", "Заміна\u00a0").replace("80.0", "８０") for line in LINES],
        [line + "\r" for line in LINES],
        ["\r".join(LINES)],
        ["Журнал ремонтів", "Цех:;3", "", *LINES],
        [LINES[0].replace(", год", ""), ";;;;год;", *LINES[1:]],
        [*LINES[:3], LINES[0], *LINES[3:]],
        [line + "\n;;;;;\n" for line in LINES],
        [*LINES, "Разом;;;;45.75;16280.5"],
        [LINES[0].upper(), *LINES[1:]],
        [f" {line.replace(';', ' ;  ')} " for line in LINES],
    ],
    ids=range(14),
)
def test_layouts(tmp_path, lines):
    assert events(tmp_path, "log.csv", "\n".join(lines)) == clean(tmp_path)


STARTS = [
    ["05.01.23 08:30", "31.03.23 00:00", "17.01.24 14:00", "04.07.24 09:00"],
    ["5 січня 2023 р. 8:30", "31 березня 2023 р. 0:00", "17 січня 2024 р. 14:00", "4 липня 2024 р. 9:00"],
    ["1/5/2023 8:30 AM", "3/31/2023 12:00 AM", "1/17/2024 2:00 PM", "7/4/2024 9:00 AM"],
    ["05/01/2023 08:30", "30/03/2023 24:00", "17/01/2024 14:00", "04/07/2024 09:00"],
    ["44931.3541666667", "45016", "45308.5833333333", "45477.375"],
    ["2023-01-05T06:30Z", "2023-03-31T00:00+03:00", "2024-01-17T07:00-05:00", "2024-07-04T06:00Z"],
    ["Дата;Час", "05.01.2023;8:30", "30.03.2023;24:00", "17.01.2024;14:00", "04.07.2024;9:00"],
]
COSTS = [
    ["1200,5", "н/д", "80", "15000"],
    ["1 200,50 грн", "—", "80,00 грн", "15\u00a0000,00 грн"],
    ["$1,200.50", "NA", "$80", "$15,000"],
    ["1.200,50 €", "", "80 €", "15.000 €"],
]
DURATIONS = [
    ["3:00", "2:15", "40:00", "0:30"],
    ["03:00:00", "02:15:00", "40:00:00", "00:30:00"],
    ["3 год", "2 год 15 хв", "40 год", "30 хв"],
    ["Простій, хв", "180", "135", "2400", "30"],
]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        *(("Початок", cells) for cells in STARTS),
        *(("Вартість", cells) for cells in COSTS),
        *(("Простій, год", cells) for cells in DURATIONS),
    ],
)
def test_spellings(tmp_path, header, cells):
    assert events(tmp_path, "log.csv", retyped(header, cells)) == clean(tmp_path)


def test_a_unit_from_the_settings(tmp_path):
    text = retyped("Простій, год", ["Простій", "180", "135", "2400", "30"])
    assert events(tmp_path, "log.csv", text, duration_unit="min") == clean(tmp_path)


def test_a_clock_change(tmp_path):
    text = "Asset,Start,End\nP1,{},{}\n"
    local = events(tmp_path, "local.csv", text.format("2024-03-31 02:00", "2024-03-31 05:00"))
    assert local == events(tmp_path, "utc.csv", text.format("2024-03-31T00:00Z", "2024-03-31T02:00Z"))


def test_day_and_month_are_never_guessed(tmp_path):
    text = "Asset,Date\nP1,03/04/2024\nP2,05/04/2024\n"
    with pytest.raises(InputError, match="date_order"):
        events(tmp_path, "log.csv", text)
    iso = "Asset,Date\nP1,2024-04-03\nP2,2024-04-05\n"
    assert events(tmp_path, "log.csv", text, date_order="dmy") == events(tmp_path, "iso.csv", iso)


def test_a_whole_number_is_one_id(tmp_path):
    found = events(tmp_path, "log.csv", retyped("Обладнання", ["007", "007", "12.0", "12"]))
    assert [event["asset_id"] for event in found] == ["007", "007", "12", "12"]


def test_a_folder_of_files_that_spell_one_asset_differently(tmp_path):
    names = ["НС 1", "НС 1", "нс  1", "HC 1"]
    files = {f"logs/{n}/log.csv": f"Asset,Date\n{name},2024-01-1{n}\n" for n, name in enumerate(names)}
    results = run_plant(tmp_path, files, '[[source]]\npath = "logs"', until="exposure")
    assert results.rows("SELECT asset_id, count(*) AS n FROM events GROUP BY 1") == [
        {"asset_id": "НС 1", "n": 4}
    ]
    assert results.rows("SELECT 1 FROM data_notes WHERE message LIKE '%HC 1%'")


def test_serials_in_a_register(tmp_path):
    text = "Інв. номер,Тип обладнання,Дата введення в експлуатацію\n007,насос,42009\n"
    (raw,) = read(tmp_path, "assets.csv", text)
    batch = tidy(raw, Source(), timezone="UTC", now=datetime(2026, 1, 1, tzinfo=UTC))
    assert batch.tables["assets"]["commissioned_on"].to_list() == [datetime(2015, 1, 5, tzinfo=UTC)]
