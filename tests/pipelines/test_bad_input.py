import shutil

import pytest

from tests.support import fieldrel, run_plant

LOG = "asset_id,started_at\nP1,2025-01-05\nP2,2025-01-12\nP1,2025-01-20\n"

# The file, its text (None for no file), and the where, what and how of the message.
CASES = [
    ("absent.csv", None, ["absent.csv", "no such file", "Check the path"]),
    ("absent.toml", None, ["absent.toml", "no such file", "fieldrel init"]),
    ("empty.csv", "", ["empty.csv", "is empty", "Export it again"]),
    ("header.csv", "asset_id,started_at\n", ["header.csv", "only a header", "Export it again"]),
    ("a.csv", "date,cost\n2025-01-01,3.5\n2025-01-03,7.2\n", ["a.csv", "asset_id", "[source.columns]"]),
    (
        "b.csv",
        "asset_id,description,cost\nP1,leak,3\nP1,noise,4\n",
        ["b.csv", "started_at", "[source.columns]"],
    ),
    ("c.csv", "asset_id,note\nP7,leak\nP8,noise\n", ["c.csv", "no events", 'table = "']),
    ("d.csv", "asset_id,started_at\nP1,soon\n", ["d.csv, row 2", "soon", "Mend the file"]),
    ("e.toml", '\ntimezon = "UTC"', ["e.toml, line 2", '"timezon"', 'Did you mean "timezone"?']),
    ("f.toml", 'timezone = "Kyiv"', ["f.toml, line 1", '"Kyiv"', '"Europe/Kyiv"']),
    ("g.toml", '[[source]]\ntable = "event"', ["g.toml, line 2", '"event"', 'Did you mean "events"?']),
    ("h.toml", "hours_per_day = 7,5", ["h.toml, line 1", "not valid TOML", "decimal point"]),
]


@pytest.fixture(scope="module")
def last_night(tmp_path_factory):
    return run_plant(tmp_path_factory.mktemp("last-night"), {"log.csv": LOG}).out


def published(out):
    files = [out / "fieldrel.duckdb", *(out / "dashboard").rglob("*.html")]
    return {path.relative_to(out): path.read_bytes() for path in files}


def assert_refused(done, phrases):
    assert (done.returncode, done.stdout) == (2, ""), done.stderr
    assert done.stderr.startswith("Error: ")
    assert done.stderr.count("Error: ") == 1
    assert "Traceback" not in done.stderr
    assert [phrase for phrase in phrases if phrase not in done.stderr] == [], done.stderr


@pytest.mark.slow
@pytest.mark.parametrize(("name", "text", "phrases"), CASES, ids=[case[0] for case in CASES])
def test_bad_input_gets_one_message_and_leaves_the_last_results(tmp_path, last_night, name, text, phrases):
    out = shutil.copytree(last_night, tmp_path / "fieldrel-out")
    if text is not None:
        (tmp_path / name).write_text(text)
    assert_refused(fieldrel("run", name, cwd=tmp_path), phrases)
    assert published(out) == published(last_night)
    assert phrases[0] in (out / "runs.log").read_text()
    assert not (out / ".work").exists()


@pytest.mark.parametrize(
    ("arguments", "phrases"),
    [
        (["run"], ["no PATH was given", "fieldrel demo"]),
        (["run", "log.csv", "--as-of", "31.01.2025"], ["--as-of", "31.01.2025", "year first"]),
        (["run", "log.csv", "--out", "log.csv"], ["log.csv", "a file is in the way", "--out"]),
    ],
)
def test_bad_options_are_explained(tmp_path, arguments, phrases):
    (tmp_path / "log.csv").write_text(LOG)
    assert_refused(fieldrel(*arguments, cwd=tmp_path), phrases)
    assert (tmp_path / "log.csv").read_text() == LOG


def test_the_demo_never_joins_real_records(tmp_path, last_night):
    before = published(last_night)
    assert_refused(fieldrel("demo", "--out", last_night, cwd=tmp_path), ["real records", "--out"])
    assert published(last_night) == before


@pytest.mark.parametrize(
    ("text", "setting"),
    [("asset_id,asset_type\nP7,pump\n", ""), ("asset_id,note\nP7,new\n", 'table = "assets"')],
)
def test_a_register_alone_can_still_join_the_stored_log(tmp_path, last_night, text, setting):
    shutil.copytree(last_night, tmp_path / "out")
    results = run_plant(tmp_path, {"new.csv": text}, f'[[source]]\npath = "new.csv"\n{setting}')
    assert (results.result.fleet.assets, results.result.fleet.failures) == (3, 3)
