"""Real Dask schedulers and workers, each a process of its own on loopback."""

import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import psutil
import pytest

from connectors.errors import InputError, TransientError
from pipelines.batches.workers import workers_for
from tests.batch_support import assert_same_tables, plant_toml, run_unlike, unlike_plant
from tests.support import Results, fieldrel

pytestmark = pytest.mark.slow
ROOT = Path(__file__).parents[3]
SMALL_BATCHES = "batch_rows = 2000\n"
ROUNDING = 1e-11


def until(found, seconds=120):
    deadline = time.monotonic() + seconds
    while not (value := found()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value


class Cluster:
    def __init__(self, folder):
        self.folder, self.processes = folder, []

    def open(self):
        from distributed import Client

        self.scheduler = self.start("scheduler", "--port", "0", "--scheduler-file", "at.json")
        written = self.folder / "0" / "at.json"
        until(lambda: written.exists() and written.read_text().endswith("}"))
        self.address = json.loads(written.read_text())["address"]
        self.client = Client(self.address, set_as_default=False)

    def start(self, *arguments, **env):
        own = self.folder / str(len(self.processes))
        own.mkdir(parents=True)
        loopback = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
        command = [sys.executable, "-m", "dask", *arguments, *loopback]
        self.processes.append(subprocess.Popen(command, cwd=own, env=os.environ | env))
        return self.processes[-1]

    def add_workers(self, count, **env):
        for _ in range(count):
            self.start("worker", self.address, "--nthreads=1", "--no-nanny", "--memory-limit=0", **env)
        self.client.wait_for_workers(count, timeout=120)


@pytest.fixture
def cluster(tmp_path):
    cluster = Cluster(tmp_path / "cluster")
    try:
        cluster.open()
        with cluster.client:
            yield cluster
    finally:
        for process in cluster.processes:
            process.kill()
            process.wait()


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr("pipelines.batches.on_dask.PATIENCE_S", 2.0)


@pytest.fixture(scope="module")
def alone(tmp_path_factory):
    return run_unlike(tmp_path_factory.mktemp("alone"), SMALL_BATCHES).tables()


def test_two_workers_give_the_tables_of_one_process(cluster, alone, tmp_path):
    cluster.add_workers(2)
    found = run_unlike(tmp_path, f'{SMALL_BATCHES}dask = "{cluster.address}"')
    assert_same_tables(found.tables(), alone, ROUNDING)
    assert all(cluster.client.run(lambda dask_worker: dask_worker.state.executed_count).values())
    # With no Prefect there is no telemetry, and with no warehouse code no file is opened.
    for modules in cluster.client.run(lambda: list(__import__("sys").modules)).values():
        assert {"pipelines.estimate.batches", "estimators.forecast.replay"} & set(modules)
        assert "prefect" not in modules


def test_a_worker_killed_with_a_batch_in_hand_changes_nothing(cluster, alone, tmp_path):
    cluster.add_workers(2)
    victim, survivor = cluster.client.nthreads()
    pid = cluster.client.run(os.getpid)[victim]

    def frozen_with_work():
        done = cluster.client.run(lambda dask_worker: dask_worker.state.executed_count)[victim]
        if not (done and cluster.client.processing()[victim]):
            return None
        os.kill(pid, signal.SIGSTOP)
        time.sleep(1)  # for its last messages to reach the scheduler
        return cluster.client.processing()[victim] or os.kill(pid, signal.SIGCONT)

    with ThreadPoolExecutor(1) as thread:
        running = thread.submit(run_unlike, tmp_path, f'{SMALL_BATCHES}dask = "{cluster.address}"')
        held = until(frozen_with_work)
        assert not running.done()
        os.kill(pid, signal.SIGKILL)
        assert_same_tables(running.result(timeout=300).tables(), alone, ROUNDING)
    story = cluster.client.run(lambda dask_worker: list(dask_worker.state.log))[survivor]
    assert set(held) <= {step[0] for step in story if step[1:3] == ("executing", "memory")}


@pytest.mark.parametrize("options", [(), ("--prefect",)])
def test_the_command_runs_a_local_cluster(alone, tmp_path, options):
    for name, content in {
        **unlike_plant(),
        "fieldrel.toml": plant_toml(SMALL_BATCHES + 'dask = "local"'),
    }.items():
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    done = fieldrel("run", *options, cwd=tmp_path, env={"PREFECT_HOME": str(tmp_path / ".prefect")})
    assert done.returncode == 0, done.stderr
    assert "distributed" not in done.stderr
    assert_same_tables(Results(tmp_path / "fieldrel-out").tables(), alone, ROUNDING)


def test_a_local_cluster_listens_on_loopback_serves_no_pages_and_ends():
    def listening(process):
        return {one.laddr for one in process.net_connections() if one.status == psutil.CONN_LISTEN}

    me = psutil.Process()
    before = listening(me)
    with closing(workers_for("local")) as workers:
        pids = set(workers.map(eval, ["__import__('os').getpid()"] * 8))
        started = [psutil.Process(pid) for pid in pids]
        assert me.pid not in pids
        # A port for the scheduler, and one for each worker and for its nanny.
        assert [len(listening(worker)) for worker in started] == [1] * len(started)
        assert len(listening(me) - before) == 1 + len(workers._client.nthreads())
        assert {at.ip for one in (me, *started) for at in listening(one) - before} == {"127.0.0.1"}
    assert listening(me) == before
    assert not psutil.wait_procs(started, timeout=10)[1]


def test_a_port_with_no_scheduler_is_named(impatient):
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with pytest.raises(TransientError, match=f"{address} does not answer"):
            workers_for(address).map(abs, [1])


def test_a_cluster_without_workers_is_named_and_a_retry_can_succeed(cluster, impatient):
    with closing(workers_for(cluster.address)) as workers:
        with pytest.raises(TransientError, match="no workers"):
            workers.map(abs, [-1])
        cluster.add_workers(1)
        assert list(workers.map(abs, range(0, -9, -1))) == list(range(9))
        with pytest.raises(ValueError, match="invalid literal"):
            list(workers.map(int, ["a batch's own error"]))


@pytest.mark.parametrize(("lost", "message"), [(0, "does not answer"), (1, "no workers")])
def test_losing_the_scheduler_or_the_last_worker_ends_the_wait(cluster, impatient, lost, message):
    cluster.add_workers(1)
    with closing(workers_for(cluster.address)) as workers:
        results = workers.map(time.sleep, [600])
        cluster.processes[lost].kill()
        with pytest.raises(TransientError, match=message):
            next(results)


def test_a_worker_with_other_code_is_refused(cluster, tmp_path):
    for package in ("connectors", "dashboards", "estimators", "pipelines"):
        shutil.copytree(ROOT / package, tmp_path / "other" / package)
    with (tmp_path / "other/estimators/arrays.py").open("a") as source:
        source.write("CHANGED = True\n")
    cluster.add_workers(1, PYTHONPATH=str(tmp_path / "other"))
    with pytest.raises(
        InputError, match=r"Dask worker tcp://127.0.0.1:\d+: it has fieldrel .* and this run has"
    ):
        list(workers_for(cluster.address).map(abs, [1]))
