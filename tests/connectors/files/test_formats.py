import json
import zipfile
from datetime import UTC, date, datetime, time, timedelta

import openpyxl
import polars as pl
import pytest

from connectors.errors import InputError
from connectors.files import archives, parquet
from connectors.files.discover import find_files
from connectors.files.grid import MAX_BYTES
from connectors.files.read import read_file
from connectors.source import Source
from tests.connectors.files import writers
from tests.connectors.files.logs import HEADER, LOG, RECORDS, clean, events, read
from tests.connectors.files.writers import FORMATS, MARKED_ENDS, WORKBOOKS
from tests.support import run_plant


def test_the_clean_log(tmp_path):
    found = clean(tmp_path)
    assert [(e["asset_id"], e["kind"], e["downtime_h"], e["cost"]) for e in found] == [
        ("007", "failure", 3, 1200.5),
        ("007", "preventive", 2.25, None),
        ("Н-2", "failure", 40, 80),
        ("Н-2", "preventive", 0.5, 15000),
    ]
    assert found[0]["started_at"] == datetime(2023, 1, 5, 6, 30, tzinfo=UTC)


@pytest.mark.parametrize("name", FORMATS)
def test_every_format_gives_the_clean_result(tmp_path, name):
    assert events(tmp_path, name, FORMATS[name](LOG)) == clean(tmp_path)
    assert tmp_path / name in find_files(".", tmp_path)


@pytest.mark.parametrize("write", [*WORKBOOKS.values(), writers.page])
def test_a_form_with_merged_cells(tmp_path, write):
    rows = [
        ["Журнал ремонтів", *[None] * 5],
        [*HEADER[:4], "Простій,", HEADER[5]],
        [*[None] * 4, "год", None],
        *([None if number % 2 else row[0], *row[1:]] for number, row in enumerate(RECORDS)),
        ["Разом", None, None, None, 45.75, 16280.5],
    ]
    merges = [(0, 0, 0, 5), (1, 2, 0, 0), (3, 4, 0, 0), (5, 6, 0, 0)]
    assert events(tmp_path, "log.xls", write({"Журнал": rows}, merges)) == clean(tmp_path)


@pytest.mark.parametrize("write", [writers.xls, writers.ods, writers.parquet])
def test_typed_cells(tmp_path, write):
    row = ["007", 12.0, 1.234, date(2024, 1, 5), time(8, 30), timedelta(hours=40)]
    (table,) = read(tmp_path, "log", write({"a": [list("abcdef"), row]}))
    assert table.cells.row(0) == ("007", "12", "1.234", "2024-01-05", "08:30:00", "40:00:00")
    assert "c" in table.typed


def test_parquet_with_zones_and_nesting(tmp_path):
    frame = pl.DataFrame(
        {
            "at": [datetime(2024, 1, 5, tzinfo=UTC)],
            "asset": [{"id": 7}],
            "tags": [["a", "b"]],
            "x": [[{"y": 1}]],
        }
    )
    frame.write_parquet(tmp_path / "log.parquet")
    (table,) = read_file(tmp_path / "log.parquet", Source())
    assert table.cells.to_dicts() == [{"at": "2024-01-05 00:00:00+00:00", "asset.id": "7", "tags": "a, b"}]
    assert '"x"' in table.notes[0].message


def test_a_sap_list_with_statistics_and_sums(tmp_path):
    lines = [
        *("-" * 27, "|Data statistics|Number of|", "|Records passed |        2|", "-" * 27),
        *("-" * 32, "| |Equipment|Date      |Cost   |", "-" * 32),
        *("| |10001    |05.01.2024|1.200,5|", "| |10002    |06.01.2024|   80,0|"),
        *("|*|         |          |1.280,5|", "-" * 32),
    ]
    (table,) = read(tmp_path, "list.txt", "\n".join(lines))
    assert table.cells.columns == ["Equipment", "Date", "Cost"]
    assert (table.cells["Cost"].to_list(), table.rows.to_list()) == (["1.200,5", "80,0"], [8, 9])


def test_pages_of_a_report_are_one_table_and_another_header_is_another(tmp_path):
    log = "<table><tr><th>tag<th>date<th>cost<tr><td>P1<td>2024-01-05<td>5</table>"
    other = "<table><tr><th>tag<th>model<th>year<tr><td>P1<td>K80<td>2001</table>"
    first, second = read(tmp_path, "log.xls", f"<h1>Log</h1>{log}<p>Page 2</p>{log}<p>Fleet</p>{other}")
    assert (first.title, first.cells.rows()) == ("Log", [("P1", "2024-01-05", "5")] * 2)
    assert (second.title, second.cells.rows()) == ("Fleet", [("P1", "K80", "2001")])


ROWS = [{"tag": "P1", "date": "2024-01-05"}, {"tag": "P2", "date": "2024-01-06"}]


@pytest.mark.parametrize(
    "document",
    [
        {"@odata.context": "x", "value": ROWS},
        {"columns": ["tag", "date"], "data": [list(row.values()) for row in ROWS]},
        {key: [row[key] for row in ROWS] for key in ROWS[0]},
        {key: {str(n): row[key] for n, row in enumerate(ROWS)} for key in ROWS[0]},
        [["tag", "date"], *(list(row.values()) for row in ROWS)],
        {"assets": [{"tag": row["tag"], "events": [{"date": row["date"]}]} for row in ROWS]},
    ],
)
def test_json_layouts(tmp_path, document):
    (table,) = read(tmp_path, "log.json", json.dumps(document))
    assert table.cells.to_dicts() == ROWS


def test_json_numbers_inner_objects_and_the_records_setting(tmp_path):
    text = '{"a": [{"id": 1.10, "fault": {"class": "GPU"}}], "b": [{"id": 2}]}'
    assert [table.sheet for table in read(tmp_path, "log.json", text)] == ["a", "b"]
    (table,) = read(tmp_path, "log.json", text, records="a")
    assert table.cells.to_dicts() == [{"id": "1.10", "fault.class": "GPU"}]
    with pytest.raises(InputError, match='one of "a", "b"'):
        read(tmp_path, "log.json", text, records="c")


def test_a_header_in_brackets_is_not_json(tmp_path):
    assert read(tmp_path, "log.csv", "[tag],[cost]\nP1,5\n")[0].cells.columns == ["[tag]", "[cost]"]


def test_the_public_json_log(shared_data):
    path = shared_data / "logs/gpu-servers/fault_trace.json"
    (table,) = read_file(path, Source())
    assert table.cells["fault_type.Class"].to_list() == [
        record["fault_type"]["Class"] for record in json.loads(path.read_bytes())
    ]


@pytest.mark.parametrize("name", MARKED_ENDS)
@pytest.mark.parametrize("share", [0.4, 0.6, 0.85])
def test_a_truncated_file_is_named_so(tmp_path, name, share):
    data = MARKED_ENDS[name]({"Журнал": [HEADER, *RECORDS * 20]})
    with pytest.raises(InputError, match=f"{name}.*truncated"):
        read(tmp_path, name, data[: int(len(data) * share) - 7])


@pytest.mark.slow
def test_a_damaged_file_loses_nothing_stored(tmp_path):
    whole = {name: write(LOG) for name, write in MARKED_ENDS.items()}
    results = run_plant(tmp_path, whole, '[[source]]\npath = "*.*"', until="exposure")
    before = results.tables()
    assert results.one("SELECT count(*) AS n FROM events")["n"] == len(RECORDS)
    for name, data in whole.items():
        with pytest.raises(InputError, match=f"{name}.*truncated"):
            run_plant(
                tmp_path,
                whole | {name: data[: len(data) * 6 // 10]},
                '[[source]]\npath = "*.*"',
                until="exposure",
            )
    assert results.tables() == before
    assert run_plant(tmp_path, whole, '[[source]]\npath = "*.*"', until="exposure").tables() == before


@pytest.mark.parametrize(
    ("content", "limit"),
    [
        ("a," * 20_000 + "\n" + "1," * 20_000, "16,384 columns"),
        (json.dumps([dict.fromkeys(range(20_000), 1)]), "16,384 columns"),
        ("<table><tr><td colspan=20000>a</table>", "16,384 columns"),
        ('{"a":' * 70 + "1" + "}" * 70, "64 levels"),
        ('{"a":' * 100_000, "64 levels"),
    ],
    ids=range(5),
)
def test_limits(tmp_path, content, limit):
    with pytest.raises(InputError, match=limit):
        read(tmp_path, "log.txt", content)


def test_the_limit_on_size(tmp_path):
    with (tmp_path / "log.csv").open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    with pytest.raises(InputError, match="limit of 4 GB"):
        read_file(tmp_path / "log.csv", Source())


@pytest.mark.parametrize("write", [writers.xlsx, writers.ods, writers.parquet])
def test_the_limit_on_unpacked_size(tmp_path, monkeypatch, write):
    for module in (archives, parquet):
        monkeypatch.setattr(module, "MAX_BYTES", 100)
    with pytest.raises(InputError, match="once unpacked"):
        read(tmp_path, "log", write(LOG))


def test_a_stray_cell_in_the_far_corner(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = "x"
    book.save(tmp_path / "log.xlsx")
    with pytest.raises(InputError, match=r"limit of .* cells"):
        read_file(tmp_path / "log.xlsx", Source())


def test_an_archive_of_something_else(tmp_path):
    with zipfile.ZipFile(tmp_path / "log.xlsx", "w") as archive:
        archive.writestr("log.csv", "a,b")
    with pytest.raises(InputError, match="not an xlsx"):
        read_file(tmp_path / "log.xlsx", Source())
