"""Time and peak memory by stage on three synthetic plants, and the ratios that have targets.

    python -m benchmarks.scale [ASSETS]

ASSETS is the size of the largest plant, 10,000 by default. docs/speed.md has the method.
"""

import json
import os
import subprocess
import sys
import time
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.scale.jobs import Step
from benchmarks.scale.plant import Plant, write_plant

ASSETS_A_TYPE = 100
REPEATS = 3  # of the short jobs, whose median is reported


@dataclass(frozen=True)
class Timings:
    """`whole` is timed from outside, so it has the interpreter's start and exit too."""

    whole: Step
    load_s: float
    script: Step


def main(assets: int = 10_000) -> None:
    large = Plant(assets, max(assets // ASSETS_A_TYPE, 1))
    fewer_assets = replace(large, assets=assets // 10, types=max(large.types // 10, 1))
    shorter_histories = replace(large, years=large.years // 10)
    print(f"Synthetic plants, on {os.cpu_count()} cores.")
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        fewer = _measure(folder / "fewer", fewer_assets).whole
        shorter = _measure(folder / "shorter", shorter_histories).whole
        first = _measure(folder / "large", large)
        print("\nThe next night: the same export without its first order, over that warehouse")
        _drop_first_order(folder / "large" / "work_orders.csv")
        _print_run(*_job("run", folder / "large"))
        demo_s = median(_command("demo", "--out", folder / f"demo{n}") for n in range(REPEATS))
    help_s = median(_command("--help") for _ in range(REPEATS))

    whole = first.whole
    print(f"\n{'':<44}{'measured':>9}{'at most':>9}")
    for name, value, limit in (
        ("Whole run, s", whole.wall_s, 60),
        ("Peak memory, GB", whole.peak_mb / 1000, 2),
        ("Whole run / bare load", whole.wall_s / first.load_s, 40),
        ("Ten times the assets, times the time", whole.wall_s / fewer.wall_s, 12),
        ("Ten times the history, times the time", whole.wall_s / shorter.wall_s, 12),
        ("fieldrel demo, s", demo_s, 10),
        ("fieldrel --help, s", help_s, 0.5),
    ):
        print(f"{name:<44}{value:9.2f}{limit:9}  {'met' if value <= limit else 'MISSED'}")
    print(f"{'Whole run / pandas and lifelines':<44}{whole.wall_s / first.script.wall_s:9.2f}")


def _measure(folder: Path, plant: Plant) -> Timings:
    print(
        f"\n{plant.events:,} events: {plant.assets:,} assets, {plant.types} types, {plant.years} yr",
        flush=True,
    )
    write_plant(folder, plant)
    stages, whole = _job("run", folder)
    _print_run(stages, whole)
    load = sorted((_job("load", folder)[0][-1] for _ in range(REPEATS)), key=lambda step: step.wall_s)[
        REPEATS // 2
    ]
    _, script = _job("script", folder)
    _print_rows(load._replace(name="DuckDB's bare load"), script._replace(name="pandas and lifelines"))
    return Timings(whole, load.wall_s, script)


def _job(name: str, folder: Path) -> tuple[list[Step], Step]:
    """Its steps, and the whole of it."""
    started = time.perf_counter()
    command = [sys.executable, "-m", "benchmarks.scale.jobs", name, str(folder)]
    printed = subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout
    wall_s = time.perf_counter() - started
    steps = [Step(*step) for step in json.loads(printed)]
    return steps, Step("whole run", wall_s, sum(s.cpu_s for s in steps), max(s.peak_mb for s in steps))


def _command(*arguments: object) -> float:
    started = time.perf_counter()
    command = [str(Path(sys.executable).with_name("fieldrel")), *map(str, arguments)]
    subprocess.run(command, capture_output=True, check=True)
    return time.perf_counter() - started


def _drop_first_order(orders: Path) -> None:
    """A file that has changed must be compared with its stored version, row by row."""
    header, _, rest = orders.read_bytes().split(b"\n", 2)
    orders.write_bytes(header + b"\n" + rest)


def _print_run(stages: list[Step], whole: Step) -> None:
    print(f"  {'':<24}{'wall s':>8}{'CPU s':>8}{'peak MB':>9}")
    _print_rows(*stages, whole)


def _print_rows(*steps: Step) -> None:
    for step in steps:
        print(f"  {step.name:<24}{step.wall_s:8.2f}{step.cpu_s:8.2f}{step.peak_mb:9,.0f}", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
