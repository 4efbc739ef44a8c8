"""Real runs of a tiny log that are killed, starved of disk, or met by others."""

import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest
from openpyxl import load_workbook

from pipelines.runner import run_pipeline
from tests.support import Results, fieldrel, missing, run_plant

pytestmark = pytest.mark.slow

LOG = "asset_id,started_at\n" + "".join(f"P{n % 2},2025-01-{n:02}\n" for n in range(1, 9))


@pytest.fixture(scope="module")
def last_night(tmp_path_factory):
    folder = tmp_path_factory.mktemp("last_night")
    run_plant(folder, {"log.csv": LOG})
    return folder


@pytest.fixture
def folder(last_night, tmp_path):
    shutil.copytree(last_night, tmp_path, dirs_exist_ok=True)
    (tmp_path / "plant/log.csv").write_text(LOG + "P1,2025-02-01\n")
    return tmp_path


def published(out):
    files = [path for path in out.rglob("*") if path.is_file() and path.name != "runs.log"]
    return {
        name: path.read_bytes() for path in files if not (name := str(path.relative_to(out))).startswith(".")
    }


def runs_named(out):
    """By the warehouse, the workbook and the pages, each of which must open."""
    results = Results(out)
    assert results.tables()["main.events"]
    pages = [page.read_text(encoding="utf-8") for page in (out / "dashboard").glob("*.html")]
    (site,) = {re.search(r'name="run-id" content="(.+?)"', page)[1] for page in pages}
    workbook = load_workbook(out / "recommendations.xlsx").properties.description
    return {results.frame("SELECT run_id FROM runs")["run_id"][-1], workbook, site}


def run_again(folder):
    result = run_pipeline(folder / "plant", folder / "out")
    assert (result.status, result.fleet.failures) == ("ok", 9)
    assert runs_named(folder / "out") == {result.run_id}
    assert not (folder / "out/.work").exists()


def doomed(folder, place):
    script = Path(__file__).with_name("doomed_run.py")
    return subprocess.run([sys.executable, script, str(place)], cwd=folder, check=False).returncode


@pytest.mark.parametrize("stage", ["ingest", "exposure", "estimate", "forecast", "recommend", "publish"])
def test_a_run_killed_in_a_stage_changes_nothing(folder, stage):
    before = published(folder / "out")
    assert doomed(folder, stage) == -signal.SIGKILL
    assert published(folder / "out") == before
    run_again(folder)


def test_a_run_killed_in_the_swap_leaves_each_result_whole(folder):
    assert doomed(folder, 4) == -signal.SIGKILL
    assert len(runs_named(folder / "out")) == 2
    run_again(folder)


# In a mount namespace of its own, the run's results lie on a disk that has this many kB to spare.
SMALL_DISK = """
mkdir disk && mount -t tmpfs -o size=$(($(du -sk out | cut -f1) + $1))k tmpfs disk || exit 77
cp -a out disk/out
"$0" -m pipelines run plant --out disk/out
status=$?
rm -r out && cp -a disk/out out && exit $status
"""


@pytest.mark.parametrize("spare", [0, 0.5, 1.1], ids=["none", "half a copy", "a copy and a little"])
def test_a_full_disk_changes_nothing(folder, spare):
    before = published(folder / "out")
    room = str(int(spare * len(before["fieldrel.duckdb"]) / 1024))
    run = {"cwd": folder, "capture_output": True, "text": True}
    if not shutil.which("sh"):
        missing("no POSIX shell")
    alone = ["unshare", "-rm", "sh", "-c", SMALL_DISK, sys.executable, room]
    done = subprocess.run(alone, check=False, **run) if shutil.which("unshare") else None
    if done is None or done.returncode == 77 or done.stderr.startswith("unshare"):
        limited = 'ulimit -f $(($1 + 8)); exec "$0" -m pipelines run plant --out out'
        done = subprocess.run(["sh", "-c", limited, sys.executable, room], check=False, **run)
        assert "File too large" in done.stderr
    else:
        assert "No space left" in done.stderr
    assert (done.returncode, "Traceback" in done.stderr) == (1, False)
    assert published(folder / "out") == before
    run_again(folder)


def test_a_run_under_way_names_itself_to_a_second_and_shows_an_analyst_nothing(folder):
    turned_away, counts = [], []

    def meanwhile(stage, summary):
        counts.append(analyst.execute("SELECT count(*) FROM events").fetchall())
        if stage == "estimate" and summary:
            turned_away.append(fieldrel("run", "plant", "--out", "out", cwd=folder))

    with duckdb.connect(":memory:") as analyst:
        analyst.execute(f"ATTACH '{folder}/out/fieldrel.duckdb' AS plant (READ_ONLY); USE plant")
        result = run_pipeline(folder / "plant", folder / "out", progress=meanwhile)
        meanwhile("done", None)
    assert counts == [[(8,)]] * 13
    assert turned_away[0].returncode == 1
    assert f"in use by run {result.run_id} (process " in turned_away[0].stderr
    assert Results(folder / "out").frame("FROM events").height == 9
