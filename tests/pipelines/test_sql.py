import csv
import io
import json
import os
import subprocess
import sys

import pytest

from tests.support import fieldrel, run_plant

LOG = '''asset_id,started_at,cost,description
Н-1,2025-01-05 08:00,-12.5,"теча, ""сильна"""
Н-2,2025-01-12 09:30,,=1+1
'''
QUERY = "SELECT asset_id, started_at, cost, description FROM events ORDER BY 1"


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    return run_plant(tmp_path_factory.mktemp("sql"), {"log.csv": LOG}, 'timezone = "Europe/Kyiv"').out


def sql(out, *arguments, **options):
    return fieldrel("sql", *arguments, "--out", out, cwd=out.parent, **options)


def test_a_table_lines_up_and_shows_times_in_the_plants_zone(out):
    assert sql(out, QUERY).stdout.splitlines() == [
        "asset_id  started_at                  cost  description",
        "--------  -------------------------  -----  --------------",
        'Н-1       2025-01-05 08:00:00+02:00  -12.5  теча, "сильна"',
        "Н-2       2025-01-12 09:30:00+02:00   NULL  =1+1",
        "(2 rows)",
    ]


def test_csv_keeps_negative_numbers_and_keeps_formulas_as_text(out):
    assert list(csv.reader(io.StringIO(sql(out, QUERY, "--format", "csv").stdout))) == [
        ["asset_id", "started_at", "cost", "description"],
        ["Н-1", "2025-01-05 08:00:00+02:00", "-12.5", 'теча, "сильна"'],
        ["Н-2", "2025-01-12 09:30:00+02:00", "", "'=1+1"],
    ]


@pytest.mark.parametrize(
    ("query", "rows"),
    [
        (
            f"{QUERY} OFFSET 1",
            [
                {
                    "asset_id": "Н-2",
                    "started_at": "2025-01-12T09:30:00+02:00",
                    "cost": None,
                    "description": "=1+1",
                }
            ],
        ),
        ("FROM events WHERE false", []),
        ("SELECT 'nan'::DOUBLE AS a, 1.50 AS a, [1, 2] AS b", [{"a": None, "a_1": 1.5, "b": [1, 2]}]),
        ("SELECT range AS n FROM range(10001)", [{"n": n} for n in range(10001)]),
    ],
)
def test_json_is_one_array_of_objects(out, query, rows):
    assert json.loads(sql(out, query, "--format", "json").stdout) == rows


def test_a_script_can_come_on_standard_input(out):
    script = "\ufeffCREATE TEMP TABLE mine AS FROM events;\nSELECT count(*) AS n FROM mine;"
    assert sql(out, "--format", "csv", stdin=script).stdout == "n\n2\n"


def test_shortcuts_describe_the_tables(out):
    tables = json.loads(sql(out, ".tables", "--format", "json").stdout)
    assert {"events", "indicators", "runs"} <= {table["table_name"] for table in tables}
    assert "mtbf_lo" in sql(out, ".columns indicators").stdout


@pytest.mark.parametrize(
    "query",
    [
        "DELETE FROM events",
        "SELECT 1; DROP TABLE events",
        "COPY events TO 'copy.csv'",
        "ATTACH 'other.duckdb'",
        "FROM 'plant/log.csv'",
    ],
)
def test_a_query_can_only_read_the_warehouse(out, query):
    def files():
        return {path: path.read_bytes() for path in out.parent.rglob("*") if path.is_file()}

    before = files()
    done = sql(out, query)
    assert done.returncode == 2
    assert "only reads the warehouse" in done.stderr
    assert files() == before


@pytest.mark.parametrize(("query", "phrase"), [("FROM evnts", "--tables"), (" ", "it is empty")])
def test_a_bad_query_prints_a_message_and_no_rows(out, query, phrase):
    done = sql(out, query, "--format", "json")
    assert (done.returncode, done.stdout) == (2, "")
    assert phrase in done.stderr
    assert "Traceback" not in done.stderr


def test_no_warehouse_is_explained_and_none_is_made(tmp_path):
    done = fieldrel("sql", "SELECT 1", cwd=tmp_path)
    assert done.returncode == 2
    assert "no warehouse here" in done.stderr
    assert list(tmp_path.iterdir()) == []


def test_flags_describe_the_tables(out):
    assert "One row for each published run" in sql(out, "--tables").stdout
    assert "When the run began" in sql(out, "--columns", "runs").stdout
    assert "no such table" in sql(out, "--columns", "rnus").stderr


def test_a_plan_is_printed_as_lines(out):
    plan = sql(out, "EXPLAIN SELECT asset_id, count(*) FROM events GROUP BY 1").stdout
    assert "events" in plan
    assert plan.count("\n") > 5
    assert "\\n" not in plan


@pytest.mark.skipif(sys.platform == "win32", reason="no terminals to stand in")
def test_the_prompt_outlives_a_mistake(out):
    keyboard, terminal = os.openpty()
    command = [sys.executable, "-m", "pipelines", "sql", "--out", out]
    os.write(keyboard, b"SELEC 1;\nSELECT 6 *\n7 AS answer;\n.columns runs\n.quit\n")
    done = subprocess.run(command, stdin=terminal, capture_output=True, text=True, timeout=60, check=True)
    os.close(keyboard)
    os.close(terminal)
    assert "syntax error" in done.stderr
    assert all(text in done.stdout for text in ("fieldrel> ", "...> ", "42", "When the run began"))
