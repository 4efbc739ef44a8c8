"""Batches shared with a real second process."""

import os
import subprocess
import sys
import threading
import time
from contextlib import closing
from functools import partial
from operator import truediv

import psutil
import pytest

from dashboards import site
from pipelines.batches.on_two_cores import TwoCores
from tests.support import run_plant


@pytest.fixture
def workers():
    with closing(TwoCores()) as cores:
        yield cores


def where(number):
    print("A library's chatter.")
    return number, os.getpid()


def dying_abroad(home, number):
    if os.getpid() != home:
        os._exit(9)
    return number


def test_the_first_batch_starts_in_another_process_and_results_keep_their_order(workers):
    made = []
    results = workers.map(where, (made.append(n) or n for n in range(20)))
    assert len(made) < 10
    time.sleep(0.1)
    numbers, places = zip(*results, strict=True)
    assert numbers == tuple(range(20))
    assert places[0] != os.getpid()
    workers.close()
    assert not psutil.pid_exists(places[0])


def test_lone_bulky_and_local_jobs_start_no_process(workers):
    results = [
        *workers.map(where, [1]),
        *workers.map(where, range(4), bulky=True),
        *workers.map_here(where, [1, 2]),
    ]
    assert {place for _, place in results} == {os.getpid()}


@pytest.mark.parametrize("faulty", [0, 1, 5])
def test_a_batch_that_fails_fails_the_map_with_its_own_error(workers, faulty):
    with pytest.raises(ZeroDivisionError):
        list(workers.map(partial(truediv, 1), [number - faulty for number in range(6)]))


def test_a_helper_that_dies_loses_nothing(workers):
    results = workers.map(partial(dying_abroad, os.getpid()), range(6))
    time.sleep(0.1)
    assert list(results) == list(range(6))


def test_the_helper_neither_runs_the_callers_script_again_nor_outlives_it(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import os\n"
        "from pipelines.batches.helper import Helper\n"
        "helper = Helper()\n"
        "print(os.getpid(), helper.perform(os.getpid), flush=True)\n"
        "os._exit(9)\n"
    )
    own, helper = map(int, subprocess.run([sys.executable, script], capture_output=True).stdout.split())
    assert helper != own
    deadline = time.monotonic() + 30
    while _is_running(helper) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not _is_running(helper)


def _is_running(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_nothing_is_still_writing_once_a_local_job_has_failed(workers):
    begun, ended = threading.Event(), []

    def job(number):
        if number == 1:
            assert begun.wait(30)
            raise OSError("The disk is full.")
        begun.set()
        time.sleep(0.5)
        ended.append(number)

    results = workers.map_here(job, range(2))
    assert begun.wait(30)
    with pytest.raises(OSError, match="full"):
        list(results)
    assert ended == [0]


def test_a_page_that_fails_leaves_nothing_writing_the_site(workers, tmp_path, monkeypatch):
    ended = []
    out = run_plant(tmp_path, {"log.csv": "asset_id,started_at\nP1,2025-01-05\nP1,2025-01-20\n"}).out
    monkeypatch.setattr(site, "_write_data", lambda *where: ended.append(time.sleep(0.5)))
    monkeypatch.setattr(site, "write_search_index", lambda *where: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        site.build_site(out / "fieldrel.duckdb", tmp_path / "site", workers.map_here)
    assert len(ended) == 1
