import csv
import io
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from connectors.errors import InputError
from connectors.files.read import read_file
from connectors.source import Source

HEADER = ["Обладнання", "Дата", "Опис", "Вартість, грн"]
RECORDS = [
    ("Насос 1", "05.01.2024", "Теча сальника", "120,5"),
    ("007", "06.01.2024", "Заміна мастила, огляд", None),
    ("Насос 2", "17.01.2024", "Знос муфти", "80"),
]
LINES = [";".join(cell or "" for cell in row) for row in [HEADER, *RECORDS]]
TEXT = "\n".join(LINES) + "\n"


def read(folder, content, **settings):
    path = folder / "log.csv"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    (table,) = read_file(path, Source(**settings))
    return table


def codes(table):
    return [note.code for note in table.notes if note.message]


def assert_clean(table):
    assert (table.cells.columns, table.cells.rows()) == (HEADER, RECORDS)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode(tmp_path, encoding):
    table = read(tmp_path, TEXT.encode(encoding))
    assert_clean(table)
    assert not table.notes


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        *(
            (name, text)
            for name in ("cp1251", "koi8-u")
            for text in ("Заміна підшипника", "ЗНОС РОТОРА", "насос")
        ),
        ("cp866", "Замена подшипника"),
        ("cp866", "ИЗНОС РОТОРА"),
        *(("cp1252", text) for text in ("Pompe à côté", "Größe", "€5", "1\u00a0200", "seal — 90°")),
    ],
)
def test_code_pages_are_guessed_with_a_note(tmp_path, encoding, text):
    table = read(tmp_path, f"id,text\n1,{text}\n".encode(encoding))
    assert (table.cells["text"][0], codes(table)) == (text.replace("\u00a0", " "), ["encoding_guessed"])


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_separators_and_line_ends(tmp_path, separator, end):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=separator, lineterminator=end).writerows([HEADER, *RECORDS])
    assert_clean(read(tmp_path, buffer.getvalue()))


@pytest.mark.parametrize(
    ("lines", "notes"),
    [
        (["sep=;", *LINES], []),
        (["Журнал відмов, 2024", "Цех:;3;Дата:;01.02.2024", "", *LINES], []),
        ([f";{line};;" for line in LINES], []),
        ([LINES[0], *(f"{line};" for line in LINES[1:])], []),
        ([line.replace(";", " ; ") + "\n;;;\n" for line in LINES], []),
        ([LINES[0], "1;2;3;4", *LINES[1:]], []),
        ([*LINES[:2], LINES[0].upper(), *LINES[2:]], ["repeated_header"]),
        ([*LINES[:2], "Разом за січень;;;120,5", *LINES[2:], "Всього:;;;200,5"], ["footer_rows"]),
        ([*LINES, ";;;200,5"], ["footer_rows"]),
        ([*LINES, "", "Головний механік ________", "(підпис)", "01.02.2024"], ["footer_rows"]),
        ([line.rstrip(";") for line in LINES], ["short_rows"]),
    ],
)
def test_layouts(tmp_path, lines, notes):
    table = read(tmp_path, "\n".join(lines))
    assert_clean(table)
    assert codes(table) == notes


def test_title_and_row_numbers(tmp_path):
    table = read(tmp_path, 'Pump log\n\nid,text\n1,"two\nlines"\n\n2,x\n')
    assert (table.title, table.rows.to_list(), table.cells["text"][0]) == ("Pump log", [4, 7], "two\nlines")


@pytest.mark.parametrize(
    ("header", "names"),
    [
        (
            "Tag,Start,,End,\n,date,time,date,time",
            ["Tag", "Start date", "Start time", "End date", "End time"],
        ),
        ("Tag,Start,,End,Hours\n,date,time,,", ["Tag", "Start date", "Start time", "End", "Hours"]),
        (
            ",Start,,End,\nTag,date,time,date,time",
            ["Tag", "Start date", "Start time", "End date", "End time"],
        ),
        ("Tag,Day,At,End,Down\n,,,,(h)", ["Tag", "Day", "At", "End", "Down (h)"]),
        (",Day,At,Day,At", ["column 1", "Day", "At", "Day (2)", "At (2)"]),
    ],
)
def test_headers(tmp_path, header, names):
    table = read(tmp_path, header + "\nP1,2024-01-05,8:00,2024-01-06,9:00" * 3)
    assert (table.cells.columns, table.cells.height) == (names, 3)


@pytest.mark.parametrize(
    "last",
    ["Total,2024-01-09,5", "Total loss of oil,,", "Engineer lift,,", "P9,,", "Signed board,2024-01-09,1"],
)
def test_real_records_are_never_footers(tmp_path, last):
    assert read(tmp_path, f"tag,date,cost\nP1,2024-01-05,2\nP2,2024-01-06,3\n{last}\n").cells.height == 3


def test_long_rows_are_kept_and_noted(tmp_path):
    rows = "tag,text,type,cost\n" + "P1,oil leak,PM01,5\n" * 5
    table = read(tmp_path, rows + "P2,seal worn, replaced,PM02,7\nP3,oil leak,PM01,5,check\n")
    assert table.cells.rows()[-2:] == [
        ("P2", "seal worn, replaced", "PM02", "7", None),
        ("P3", "oil leak", "PM01", "5", "check"),
    ]
    assert codes(table) == ["rejoined_rows", "long_rows"]


@pytest.mark.parametrize("later", ["pipe", 'pipe 3"', '"a, b"'])
def test_an_unclosed_quote_swallows_nothing(tmp_path, later):
    table = read(tmp_path, f'tag,text,cost\nP1,"leak,1\nP2,worn,2\nP3,{later},3\n')
    assert (table.cells["cost"].to_list(), codes(table)) == (["1", "2", "3"], ["unclosed_quote"])


def test_a_cell_of_two_lines_with_separators_is_not_two_records(tmp_path):
    table = read(tmp_path, 'id,text,cost\n1,"seal, shaft\nbelt, guard",5\n')
    assert table.cells.rows() == [("1", "seal, shaft\nbelt, guard", "5")]


def test_quotes_inside_cells(tmp_path):
    table = read(tmp_path, 'id,text\n1,3" pipe\n2,"Big" pump\n3,"a "b", c"\n4, "x, y"\n')
    assert table.cells["text"].to_list() == ['3" pipe', '"Big" pump', 'a "b", c', "x, y"]


@given(st.lists(st.text('ab ,;"\n', max_size=8), min_size=1, max_size=8))
def test_what_the_csv_module_writes_is_read_back(tmp_path_factory, texts):
    buffer = io.StringIO()
    csv.writer(buffer).writerows([("id", "text", "cost"), *((n, text, 5) for n, text in enumerate(texts))])
    table = read(tmp_path_factory.mktemp("csv"), buffer.getvalue())
    assert table.cells["text"].to_list() == [text.strip() or None for text in texts]


def test_a_single_column(tmp_path):
    assert read(tmp_path, "hours\n1,5\n2,25\n3\n").cells.to_dict(as_series=False) == {
        "hours": ["1,5", "2,25", "3"]
    }


def test_settings_are_honoured(tmp_path):
    table = read(
        tmp_path, "a~b\nid~text\nx~žluť\n".encode("cp1250"), encoding="cp1250", separator="~", header_row=2
    )
    assert table.cells.to_dicts() == [{"id": "x", "text": "žluť"}]


@pytest.mark.parametrize(
    ("content", "settings", "word"),
    [
        ("", {}, "empty"),
        ("\ufeff \n,,\n", {}, "empty"),
        ("tag,date\n", {}, "only a header"),
        ("P1,2024-01-05\nP2,2024-01-06\n", {}, "no header"),
        (TEXT + "Насос 3;18.0", {}, "truncated"),
        (TEXT + 'Насос 3;18.01.2024;Знос;"1', {}, "truncated"),
        ((TEXT + "Н").encode()[:-1], {}, "truncated"),
        (random.Random(1).randbytes(500), {}, "binary"),
        (b"\xd0\xcf\x11\xe0", {}, "xls"),
        ("<html><p>Sign in", {}, "HTML"),
        (TEXT, {"encoding": "klingon"}, "not an encoding"),
        (TEXT.encode("cp1251"), {"encoding": "utf-8"}, "not valid"),
        (TEXT, {"separator": ";;"}, "separator"),
        (TEXT, {"header_row": 40}, "header_row"),
    ],
    ids=range(14),
)
def test_bad_files_are_named_so(tmp_path, content, settings, word):
    with pytest.raises(InputError, match=rf"log\.csv.*{word}"):
        read(tmp_path, content, **settings)


def test_a_missing_file(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_file(tmp_path / "log.csv", Source())


def test_public_files_agree_with_the_csv_module(shared_data):
    paths = sorted(shared_data.rglob("*.csv"))
    assert paths
    for path in paths:
        header, *rows = csv.reader(io.StringIO(path.read_text("utf-8-sig", "replace")))
        (table,) = read_file(path, Source())
        assert (table.cells.columns, table.cells.height) == (header, len(rows))
