"""Accuracy and coverage of the forecasts on synthetic fleets and on logs, and the stage's speed.

Usage: python benchmarks/forecasts.py [fleets [COUNT] | logs PATH... | speed]
"""

import resource
import subprocess
import sys
import tempfile
import time
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import numpy as np

from connectors.warehouse.reader import open_reader
from connectors.warehouse.schema import migrate
from connectors.warehouse.writer import open_writer
from data_samples.count_fleets import SCENARIOS, CountFleets, count_fleets
from estimators.forecast.candidates import MODELS
from estimators.forecast.counts import predict
from estimators.forecast.panel import Panel, PartLives
from estimators.forecast.replay import replay
from pipelines.forecast.counts import write_forecasts
from pipelines.run import Run
from pipelines.settings import Settings

ACCURACY = """
SELECT horizon_days, count(*),
    avg((actual BETWEEN lo80 AND hi80)::INT), avg((actual BETWEEN lo95 AND hi95)::INT),
    avg(abs(actual - expected)), avg(abs(actual - flat_expected))
FROM backtests, (SELECT min(watched_from) AS first, max(watched_to) AS last FROM asset_windows)
WHERE level = 'fleet' AND (origin >= first + INTERVAL 1 YEAR OR last < first + INTERVAL 2 YEAR)
GROUP BY 1 ORDER BY 1
"""


def panel_of(made: CountFleets) -> Panel:
    fleets, assets, months = made.failures.shape
    size = fleets * assets
    none: Any = np.zeros(0, np.int64)  # stands for an empty column of any type
    return Panel(
        edges=30.0 * np.arange(months + 1),
        asset_type=np.repeat(np.arange(fleets), assets),
        failures=made.failures.reshape(size, months),
        duty=np.ones((size, months)),
        watched_from=np.zeros((size, months + 1)),
        watched_to=np.full((size, months + 1), np.inf),
        retires=np.full(size, np.inf),
        age=made.age_days.ravel(),
        age_known=np.ones(size, bool),
        outcomes=made.outcomes,
        component_type=np.arange(fleets),
        component_failures=made.failures.sum(axis=1),
        lives=PartLives(*[none] * 8),
    )


def measured(scenario: str, fleets: int) -> dict[str, Any]:
    """Over fleets watched for 3, 4, 5 and 6 years, at the last origin."""
    parts = []
    for months in (36, 48, 60, 72):
        made = count_fleets(scenario, 1, fleets // 4, months)
        found = replay(panel_of(made), np.array([30.0]))
        flat = (found.failures[-1] / found.use[-1])[:, None] * found.use_ahead[-1]
        last = (found.types.expected[-1], found.types.dispersion[-1], found.weights[-1])
        parts.append((*last, flat, made.true_mean, made.outcomes[-1]))
    mean, dispersion, weights, flat, truth, actual = map(np.concatenate, zip(*parts, strict=True))
    bounds, actual = predict(mean.ravel(), dispersion.ravel()), actual.ravel()
    leaders = np.bincount(weights.argmax(axis=1), minlength=len(MODELS)) / len(mean)
    return {
        "cover80": ((bounds.lo80 <= actual) & (actual <= bounds.hi80)).reshape(-1, 3).mean(axis=0),
        "cover95": ((bounds.lo95 <= actual) & (actual <= bounds.hi95)).reshape(-1, 3).mean(axis=0),
        "error": np.abs(mean / truth - 1)[:, 1].mean(),
        "bias": (mean / truth - 1)[:, 1].mean(),
        "flat_error": np.abs(flat / truth - 1)[:, 1].mean(),
        "leader": MODELS[leaders.argmax()],
        "led": leaders.max(),
    }


def fleets(count: str = "1000") -> None:
    print("| Fleet | 80% covers | 95% covers | Error | Bias | Flat rate's error | Leading model |")
    print("|---" * 7 + "|")
    for scenario in SCENARIOS:
        one = measured(scenario, int(count))
        covers = (", ".join(f"{share:.0%}" for share in one[name]) for name in ("cover80", "cover95"))
        errors = (f"{one[name]:.1%}" for name in ("error", "bias", "flat_error"))
        print("|", " | ".join([scenario, *covers, *errors, f"{one['leader']} ({one['led']:.0%})"]), "|")


def logs(*paths: str) -> None:
    from pipelines.runner import run_pipeline

    print(
        "| Log | Days | Origins | 80% covers | 95% covers | Error | Flat rate's error |\n" + "|---" * 7 + "|"
    )
    for path in paths:
        with tempfile.TemporaryDirectory() as out:
            run_pipeline(path, out)
            with open_reader(Path(out) / "fieldrel.duckdb") as reader:
                for row in reader.frame(ACCURACY).rows():
                    print("| {} | {} | {} | {:.0%} | {:.0%} | {:.2f} | {:.2f} |".format(path, *row))


def speed() -> None:
    with tempfile.TemporaryDirectory() as folder:
        database = Path(folder) / "load.duckdb"
        # A child's peak memory starts from its parent's, so the load is made in a process of its own.
        for step in ("make_load", "time_load"):
            subprocess.run([sys.executable, __file__, step, database], check=True)


def make_load(database: str) -> None:
    with open_writer(Path(database)) as warehouse:
        migrate(warehouse.connection)
        warehouse.connection.execute(Path(__file__).with_name("forecast_load.sql").read_text())


def time_load(database: str) -> None:
    began, worked = time.perf_counter(), time.process_time()
    with open_writer(Path(database)) as warehouse:
        write_forecasts(warehouse, Run("load", datetime.now(UTC), Settings(), Path(database), site=Path()))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"{time.perf_counter() - began:.1f} s, {time.process_time() - worked:.1f} s of CPU, {peak:.0f} MB")


if __name__ == "__main__":
    command, *arguments = sys.argv[1:] or ["fleets"]
    {job.__name__: job for job in (fleets, logs, speed, make_load, time_load)}[command](*arguments)
