"""One timed job in a process of its own, which prints its steps as JSON.

    python -m benchmarks.scale.jobs run|load|script PLANT_FOLDER

Libraries are imported inside the jobs, so that each pays for its own.
"""

import json
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

SAMPLE_EVERY_S = 0.05
SAMPLES_A_SEARCH = 10


class Step(NamedTuple):
    name: str
    wall_s: float
    cpu_s: float
    peak_mb: float


class Stopwatch:
    """Laps of wall time, processor time and the highest resident memory, of this process and its children."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self._process = psutil.Process()
        self._restart()
        threading.Thread(target=self._watch_memory, daemon=True).start()

    def lap(self, name: str) -> None:
        peak = max(self._peak, self._resident(self._process.children()))
        self.steps.append(Step(name, time.perf_counter() - self._wall, self._cpu_s() - self._cpu, peak / 1e6))
        self._restart()

    def _restart(self) -> None:
        self._wall, self._cpu, self._peak = time.perf_counter(), self._cpu_s(), 0

    def _cpu_s(self) -> float:
        # The first four are its own times and those of children that have ended.
        return float(sum(sum(one.cpu_times()[:4]) for one in (self._process, *self._process.children())))

    def _resident(self, children: list[psutil.Process]) -> int:
        total: int = self._process.memory_info().rss
        for child in children:
            with suppress(psutil.NoSuchProcess):
                total += child.memory_info().rss
        return total

    def _watch_memory(self) -> None:
        while True:
            children = self._process.children()  # too slow a question for every sample
            for _ in range(SAMPLES_A_SEARCH):
                resident = self._resident(children)
                self._peak = max(self._peak, resident)
                time.sleep(SAMPLE_EVERY_S)


def run(folder: Path, watch: Stopwatch) -> None:
    from pipelines.runner import run_pipeline

    def progress(stage: str, summary: object) -> None:
        if summary is not None:
            watch.lap(stage)
        elif not watch.steps:
            watch.lap("start")

    run_pipeline(folder / "fieldrel.toml", folder / "out", prefect=False, progress=progress)
    watch.lap("finish")


def load(folder: Path, watch: Stopwatch) -> None:
    """The least that any pipeline must do: the work orders, typed, in a database file."""
    import duckdb

    watch.lap("start")
    database = folder / "bare.duckdb"
    with duckdb.connect(database) as connection:
        connection.execute("SET enable_progress_bar = false")
        connection.execute("CREATE TABLE orders AS FROM read_csv(?)", [str(folder / "work_orders.csv")])
    watch.lap("load")
    database.unlink()


def script(folder: Path, watch: Stopwatch) -> None:
    from benchmarks.scale.own_script import analyse

    analyse(folder)
    watch.lap("script")


if __name__ == "__main__":
    stopwatch = Stopwatch()
    {"run": run, "load": load, "script": script}[sys.argv[1]](Path(sys.argv[2]), stopwatch)
    print(json.dumps(stopwatch.steps))
