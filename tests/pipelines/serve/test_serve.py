"""The real command, with its real Prefect server."""

import os
import re
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from datetime import UTC, datetime

import httpx
import psutil
import pytest

from tests.notify_support import LOG, free_port, webhook
from tests.support import Results, fieldrel

pytestmark = pytest.mark.slow


def until(condition, seconds=400):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "it did not happen in time"
        time.sleep(0.2)
    return found


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


class Serve:
    def __init__(self, folder, ports, env):
        self.log = folder / f"serve-{time.monotonic_ns()}.log"
        self.site, self.api = f"http://127.0.0.1:{ports[0]}", f"http://127.0.0.1:{ports[1]}/api"
        options = ["--out", "out", "--port", str(ports[0]), "--prefect-port", str(ports[1])]
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                [sys.executable, "-m", "pipelines", "serve", *options],
                cwd=folder,
                stdout=log,
                stderr=log,
                env=os.environ | env,
            )

    def said(self, text):
        assert self.process.poll() is None, self.log.read_text()
        return self.log.read_text().count(text)

    def children(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def workers(self):
        """Its Prefect server, if it has one, and then any run."""
        found = psutil.Process(self.process.pid).children()
        spawned = [child for child in found if is_alive(child) and "spawn_main" in " ".join(child.cmdline())]
        return sorted(spawned, key=psutil.Process.create_time)

    def prefect(self, path, **body):
        return self.ask("POST", path, body).json()

    def ask(self, method, path, body=None):
        def answer():  # Prefect says 503 while its SQLite file is busy, and its own client tries again
            response = httpx.request(method, f"{self.api}/{path}", json=body, timeout=60)
            return response.status_code != 503 and response

        return until(answer, 60).raise_for_status()

    def runs(self, state):
        return self.prefect("flow_runs/filter", flow_runs={"state": {"type": {"any_": [state]}}})


@contextmanager
def serving(folder, ports, **env):
    serve = Serve(folder, ports, env)
    try:
        yield serve
    finally:
        serve.process.kill()
        serve.process.wait()
        print(serve.log.read_text())


def write_plant(folder, hook, schedule):
    (folder / "log.csv").write_text(LOG)
    (folder / "fieldrel.toml").write_text(
        f'timezone = "Asia/Kolkata"\nschedule = "{schedule}"\n[[source]]\npath = "log.csv"\n'
        f'[digest.webhook]\nurl = "{hook.url}"\n'
    )


def test_the_life_of_a_service(tmp_path):
    """One story, since each Prefect server is slow to start."""
    ports, results = (free_port(), free_port()), Results(tmp_path / "out")
    rarely = "0 0 29 2 *"
    with webhook() as hook:
        write_plant(tmp_path, hook, rarely)
        with serving(tmp_path, ports) as serve:
            # With no results it runs at once, and counts due dates from today.
            until(lambda: serve.said("Open: ") and serve.runs("COMPLETED"))
            first = results.one("SELECT run_id, as_of FROM runs")
            assert first["as_of"].year == 2025
            assert results.rows("SELECT 1 FROM data_notes WHERE code = 'due_from_today'")
            assert first["run_id"] in httpx.get(serve.site).text
            assert [post["run_id"] for post in hook.posts] == [first["run_id"]]
            (run,) = serve.runs("COMPLETED")
            assert run["name"] == first["run_id"]
            until(lambda: len(serve.prefect("task_runs/filter")) == 6)
            stages = {task["name"] for task in serve.prefect("task_runs/filter")}
            assert stages == {"ingest", "exposure", "estimate", "forecast", "recommend", "publish"}
            (artifact,) = serve.prefect("artifacts/filter")
            assert artifact["flow_run_id"] == run["id"] and "New actions" in artifact["data"]
            (deployment,) = serve.prefect("deployments/filter")
            assert deployment["schedules"][0]["schedule"]["timezone"] == "Asia/Kolkata"
            assert httpx.get(f"{serve.api}/admin/settings").json()["server"]["analytics_enabled"] is False
            assert "<html" in httpx.get(serve.api.removesuffix("api"), follow_redirects=True).text
            everyone = [psutil.Process(serve.process.pid), *serve.children()]
            assert {c.laddr.ip for p in everyone if is_alive(p) for c in p.net_connections()} == {"127.0.0.1"}

            second = fieldrel("serve", "--out", "out", "--port", 0, "--prefect-port", 0, cwd=tmp_path)
            assert second.returncode == 1 and "Another `fieldrel serve`" in second.stderr

            # A changed schedule is taken up and fires, and the run reads the new settings and data.
            write_plant(tmp_path, hook, "* * * * *")
            (tmp_path / "log.csv").write_text(LOG + "P1,2025-12-30 08:00\n")
            until(lambda: serve.said("Open: ") > 1)
            write_plant(tmp_path, hook, rarely)
            until(lambda: len(serve.runs("COMPLETED")) > 1 and len(serve.workers()) == 1)
            assert any(run["auto_scheduled"] for run in serve.runs("COMPLETED"))
            assert first["run_id"] not in httpx.get(serve.site).text
            assert results.one("SELECT failures FROM indicators WHERE level = 'fleet'")["failures"] == 37

            # A run that is killed is reported, and the service goes on.
            serve.prefect(f"deployments/{deployment['id']}/create_flow_run")
            until(lambda: serve.workers()[1:])[0].kill()
            until(lambda: serve.runs("CRASHED"))
            assert hook.posts[-1]["status"] == "failed" and "signal 9" in hook.posts[-1]["error"]

            # So it does after a run is cancelled in Prefect, which is no failure.
            posts = len(hook.posts)
            asked = serve.prefect(f"deployments/{deployment['id']}/create_flow_run")["id"]
            until(lambda: serve.runs("RUNNING"))
            serve.prefect(f"flow_runs/{asked}/set_state", state={"type": "CANCELLING"})
            until(lambda: asked in [run["id"] for run in serve.runs("CANCELLED")] and not serve.workers()[1:])
            assert len(hook.posts) == posts

            # A deployment that is deleted comes back.
            serve.ask("DELETE", f"deployments/{deployment['id']}")
            (deployment,) = until(lambda: serve.prefect("deployments/filter"))
            until(lambda: serve.said("registered again") and serve.log.read_text().endswith("Kolkata\n"))

            # Killed in mid-run, with three more runs waiting, it leaves no process behind.
            serve.prefect(f"deployments/{deployment['id']}/create_flow_run")
            until(lambda: serve.workers()[1:])
            for _ in range(3):
                serve.prefect(f"deployments/{deployment['id']}/create_flow_run")
            children = serve.children()
            serve.process.kill()
            until(lambda: not any(map(is_alive, children)), 60)

        # On the same ports, after what counts as missed nights, it runs once.
        published = len(results.rows("FROM runs"))
        latest = results.one("SELECT max(started_at) AS at FROM runs")["at"]
        missed = (latest.minute + 1 + 30) % 60  # Kolkata is half an hour off UTC
        until(lambda: (datetime.now(UTC) - latest).total_seconds() > 60)
        write_plant(tmp_path, hook, f"{missed} * * * *")
        with serving(tmp_path, ports) as serve:
            until(lambda: serve.said("Next run") == 2)
            assert len(results.rows("FROM runs")) == published + 1
            assert sum(run["state_name"] == "Skipped" for run in serve.runs("CANCELLED")) >= 3
            assert not serve.runs("RUNNING") and not serve.runs("PENDING")

            # Another plant uses that server, starts none, and stops cleanly on either signal.
            other = tmp_path / "other"
            other.mkdir()
            write_plant(other, hook, rarely)
            env = {"PREFECT_API_URL": serve.api, "PREFECT_HOME": str(other / "home")}
            for number in (signal.SIGINT, signal.SIGTERM):
                with serving(other, (0, 0), **env) as guest:
                    until(lambda: guest.said("running now") and guest.workers())
                    children = guest.children()
                    guest.process.send_signal(number)
                    assert guest.process.wait(90) == 0
                    until(lambda: not any(map(is_alive, children)), 30)  # noqa: B023
                    assert "Traceback" not in guest.log.read_text()
            assert not (other / "out/.prefect").exists()
            assert len(serve.prefect("deployments/filter")) == 2

            serve.workers()[0].kill()
            assert serve.process.wait(120) == 1
            assert "The Prefect server was killed by signal 9" in serve.log.read_text()
            assert hook.posts[-1]["status"] == "stopped"


def test_sigterm_in_mid_run_ends_the_run_and_the_server_and_is_no_failure(tmp_path):
    with webhook() as hook:
        write_plant(tmp_path, hook, "0 0 29 2 *")
        with serving(tmp_path, (0, 0)) as serve:
            until(lambda: serve.said("ingest "))
            children = serve.children()
            serve.process.terminate()
            assert serve.process.wait(90) == 0
            until(lambda: not any(map(is_alive, children)), 30)
    assert serve.log.read_text().endswith("Stopped.\n") and "Traceback" not in serve.log.read_text()
    assert not hook.posts and not (tmp_path / "out/fieldrel.duckdb").exists()


@pytest.mark.parametrize("option", ["--port", "--prefect-port"])
def test_a_taken_port_is_named(tmp_path, option):
    (tmp_path / "fieldrel.toml").write_text("")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        ports = {"--port": 0, "--prefect-port": 0, option: taken.getsockname()[1]}
        done = fieldrel("serve", *(word for pair in ports.items() for word in pair), cwd=tmp_path)
    assert done.returncode == 2
    assert re.search(f"{ports[option]}: this port is taken.* {option}", done.stderr)


def test_a_given_prefect_server_that_does_not_answer_is_loud(tmp_path):
    (tmp_path / "fieldrel.toml").write_text("")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        env = {
            "PREFECT_API_URL": f"http://127.0.0.1:{deaf.getsockname()[1]}/api",
            "PREFECT_HOME": str(tmp_path / "h"),
        }
        done = fieldrel("serve", "--port", 0, cwd=tmp_path, env=env)
    assert done.returncode == 1
    assert "The Prefect server does not answer" in done.stderr and "Traceback" not in done.stderr
