"""One small log, and what any file of it tidies to."""

from datetime import UTC, datetime

import polars as pl

from connectors.files.read import read_file
from connectors.source import Source
from connectors.tidy.convert import tidy
from tests.connectors.files.writers import delimited

HEADER = ["Обладнання", "Початок", "Вид робіт", "Опис", "Простій, год", "Вартість"]
RECORDS = [
    ["007", datetime(2023, 1, 5, 8, 30), "відмова", "Теча | сальник", 3.0, 1200.5],
    ["007", datetime(2023, 3, 31), "ТО-1", "Заміна мастила, огляд", 2.25, None],
    ["Н-2", datetime(2024, 1, 17, 14), "відмова", "Знос <муфти> & вала", 40.0, 80.0],
    ["Н-2", datetime(2024, 7, 4, 9), "ТО-1", "Огляд", 0.5, 15000.0],
]
LOG = {"Журнал": [HEADER, *RECORDS]}


def read(folder, name, content, **settings):
    (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return read_file(folder / name, Source(**settings))


def events(folder, name, content, **settings):
    now = datetime(2026, 1, 1, tzinfo=UTC)
    raws = read(folder, name, content, **settings)
    batches = [tidy(raw, Source(**settings), timezone="Europe/Kyiv", now=now) for raw in raws]
    assert not any(len(batch.rejected) for batch in batches)
    return pl.concat(batch.tables["events"] for batch in batches).drop("source_row").to_dicts()


def clean(folder):
    return events(folder, "clean.csv", delimited(LOG))
