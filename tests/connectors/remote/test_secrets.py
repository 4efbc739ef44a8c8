"""No secret is in anything that a run prints or writes, whether it succeeds or fails."""

import io
import logging
import traceback
import zipfile
from urllib.parse import quote

import polars as pl
import pytest

from connectors.errors import InputError, TransientError
from tests.connectors.remote.servers import PASSWORD, Answer, closed_port
from tests.support import Results, fieldrel

TOKEN = "t0ken-9f8e7d6c5b4a"
KEY = "k3y/1a2b+3c4d5e6f"
LOG = [{"asset_id": f"P{n % 2}", "started_at": f"2025-01-{n + 1:02} 08:00"} for n in range(20)]


def contents(out):
    """Every file, with what is compressed inside the workbook and the warehouse."""
    for path in filter(lambda path: path.is_file(), out.rglob("*")):
        yield path.read_bytes().decode(errors="ignore")
        if zipfile.is_zipfile(path):
            with zipfile.ZipFile(path) as archive:
                yield from (archive.read(name).decode(errors="ignore") for name in archive.namelist())
        if path.suffix == ".duckdb":
            results = Results(path.parent)
            tables = [*results.tables().values(), results.rows("FROM runs")]
            for value in (value for rows in tables for row in rows for value in row.values()):
                yield pl.read_parquet(io.BytesIO(value)).write_csv() if type(value) is bytes else str(value)


def assert_hidden(texts, *secrets):
    text = "\n".join(texts)
    assert text
    assert [form for s in secrets for form in (s, quote(s, safe="")) if form in text] == []


@pytest.mark.slow
def test_whole_runs_leave_no_secret(tmp_path, serve, postgres):
    def answer(request):
        echo = f"{request.headers['Authorization']} {request.query['api_key']}"
        if len(server.requests) > 2:
            return Answer({"error": echo}, 403)
        if "from" in request.query:
            return {"data": [*LOG[10:], {"asset_id": "P1", "started_at": echo}]}
        return {"data": LOG[:10], "caller": echo, "next": f"?from=10&api_key={quote(KEY, safe='')}"}

    server = serve(answer)
    postgres.execute("CREATE TABLE events AS SELECT 'P3' AS asset_id, date '2025-01-05' AS started_at")
    api = f"[[source]]\nurl = '{server.url}/events?api_key=${{KEY}}'\ntoken_env = 'TOKEN'\n"
    (tmp_path / "fieldrel.toml").write_text(postgres.source(more="watermark = 'started_at'") + api)
    env = {"TOKEN": TOKEN, "KEY": KEY}
    runs = [fieldrel("run", cwd=tmp_path, env=env | more) for more in ({}, {}, {"PLANT_PASSWORD": KEY})]
    assert [run.returncode for run in runs] == [0, 2, 2], runs[0].stderr
    assert server.requests[1].headers["Authorization"] == f"Bearer {TOKEN}"
    out = tmp_path / "fieldrel-out"
    assert Results(out).one("SELECT rows_loaded, rows_rejected FROM runs") == {
        "rows_loaded": 21,
        "rows_rejected": 1,
    }
    assert_hidden([*contents(out), *(run.stdout + run.stderr for run in runs)], TOKEN, KEY, PASSWORD)


@pytest.mark.parametrize(
    "lines",
    [
        "url = 'postgresql://u:SECRET@127.0.0.1:PORT/d'\nquery = 'SELECT 1'",
        "url = 'postgresql://u:x@SECRET@127.0.0.1:PORT/d'\nquery = 'SELECT 1'",
        "url = 'postgresql://u@127.0.0.1:PORT/d?password=SECRET'\nquery = 'SELECT 1'",
        "url = 'postgresq://u:SECRET@127.0.0.1:PORT/d'\nquery = 'SELECT 1'",
        "url = 'u:SECRET@127.0.0.1:PORT/d'",
        "url = ['postgresql://u:SECRET@127.0.0.1:PORT/d']",
        "url = '${WHOLE_URL}'\nquery = 'SELECT 1'",
        "path = 'postgresql://u:SECRET@127.0.0.1:PORT/d'",
        "url = 'http://u:SECRET@WEB/x?token=SECRET'",
        "url = 'http://WEB/${IN_PATH}/x'",
        "url = 'http://WEB/x'\ntoken_env = 'SECRET'",
        "url = 'http://WEB/x'\ntoken = 'SECRET'",
        "url = 'http://WEB/${NOT_SET}?key=SECRET'",
    ],
)
def test_errors_and_logs_quote_no_secret(load, serve, tmp_path, monkeypatch, caplog, lines):
    caplog.set_level(logging.DEBUG)
    web = serve(lambda request: Answer(vars(request) | {"headers": None}, 404)).url.removeprefix("http://")
    with closed_port() as port, pytest.raises((InputError, TransientError)) as caught:
        monkeypatch.setenv("WHOLE_URL", f"postgresql://u:{TOKEN}@127.0.0.1:{port}/d")
        monkeypatch.setenv("IN_PATH", TOKEN)
        load("[[source]]\n" + lines.replace("SECRET", TOKEN).replace("PORT", str(port)).replace("WEB", web))
    assert_hidden(
        [*traceback.format_exception(caught.value), caplog.text, *contents(tmp_path / "out")], TOKEN
    )
