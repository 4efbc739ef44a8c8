"""Levels of the trend tests, coverage of intervals and choice of model on synthetic fleets, and the speed.

Usage: python benchmarks/process_coverage.py [FLEETS]
"""

import sys
import time
from dataclasses import replace
from typing import Any

import numpy as np

from benchmarks.process_fleets import simulate_histories
from estimators.arrays import Bools
from estimators.process.analysis import analyse_processes
from estimators.process.cyclic import switch_on_failures
from estimators.process.pooling import pool

LATE: dict[str, Any] = {"latest_entry": 10}
# The true model, then assets, span and the process.
CASES: dict[str, tuple[str, int, float, dict[str, Any]]] = {
    "1 asset, flat": ("constant", 1, 6, {}),
    "1 asset, flat, longer": ("constant", 1, 30, {}),
    "40 equal assets, late, sparse": ("constant", 40, 0.4, LATE),
    "20 unequal assets, late": ("constant", 20, 4, LATE | {"variance": 0.5}),
    "the same, the old ones worse": ("constant", 20, 4, LATE | {"variance": 0.5, "old_are_worse": True}),
    "1 asset, shape 2": ("power_law", 1, 20**0.5, {"shape": 2}),
    "5 assets, shape 0.6": ("power_law", 5, 10, {"shape": 0.6}),
    "8 assets, late, shape 1.5": ("power_law", 8, 1, {"shape": 1.5, "latest_entry": 5}),
    "30 assets, short windows, shape 2": ("power_law", 30, 0.5, {"shape": 2, "latest_entry": 10}),
    "20 unequal assets, late, shape 2": (
        "power_law",
        20,
        1.5,
        {"shape": 2, "latest_entry": 2, "variance": 0.5},
    ),
    "1 asset, gaps of shape 2": ("renewal", 1, 19, {"shape": 2, "q": 0}),
    "1 asset, gaps of shape 0.6": ("renewal", 1, 45, {"shape": 0.6, "q": 0}),
    "30 assets, gaps of shape 3": ("renewal", 30, 4, {"shape": 3, "q": 0}),
    "10 assets, late, gaps of shape 2": ("renewal", 10, 3, LATE | {"shape": 2, "q": 0}),
    "4 assets, shape 2.5, q 0.3": ("kijima", 4, 3, {"shape": 2.5, "q": 0.3}),
    "20 assets, shape 2.5, q 0.3": ("kijima", 20, 3, {"shape": 2.5, "q": 0.3}),
}


def percent(hits: Bools) -> str:
    return f"{100 * np.mean(hits):.1f}" if len(hits) else "–"


def processes(fleets: int) -> None:
    print("| Truth | Fleet | Failures | Laplace | MIL | L-R | Unequal | Covered | Chosen | Ageing chosen |")
    print("|---" * 10 + "|")
    for seed, (name, (truth, assets, span, process)) in enumerate(CASES.items()):
        histories = simulate_histories(seed, fleets, assets, span, **process)
        found = analyse_processes(histories)
        fit, shape = found.fits["power_law" if truth == "constant" else truth], process.get("shape", 1)
        cells = [
            *(truth, name, f"{histories.failures.mean():.0f}"),
            *(percent(test.p_value[~np.isnan(test.p_value)] < 0.05) for test in found.tests.values()),
            percent(((fit.shape_lo <= shape) & (shape <= fit.shape_hi))[fit.ok]),
            percent(found.selected == truth),
            percent(np.isin(found.selected, ["power_law", "log_linear", "kijima"])),
        ]
        print("|", " | ".join(cells), "|")


def pooling_and_starts(fleets: int) -> None:
    random = np.random.default_rng(0)
    for assets, variance in ((10, 0.1), (10, 0.5), (40, 0.1), (40, 0.5)):
        group, exposure = np.repeat(np.arange(fleets), assets), random.uniform(1, 4, fleets * assets)
        rate = random.gamma(1 / variance, variance, len(group))
        pooled = pool(group, random.poisson(rate * exposure), exposure, fleets)
        print(
            f"pooling, {assets} assets of variance {variance}:",
            percent((pooled.lo <= rate) & (rate <= pooled.hi)),
        )
    for hours in (100, 1000):
        series, running = np.repeat(np.arange(fleets), 20), hours * random.uniform(0.5, 1.5, fleets * 20)
        starts = running * random.exponential(0.1, len(series))
        counts = random.poisson(0.01 * running + 0.05 * starts)
        fit = switch_on_failures(series, counts, running, starts, fleets)
        covered = ((fit.q_lo <= 0.05) & (fit.q_hi >= 0.05))[fit.status == "ok"]
        print(
            f"q, {counts.sum() / fleets:.0f} failures:", percent(covered), "ok:", percent(fit.status == "ok")
        )


def speed() -> None:
    for variance in (0, 0.5):
        fleet = simulate_histories(0, 1, 10_000, 100, latest_entry=50, variance=variance)
        asset, part = fleet.member, np.arange(len(fleet.age)) * 7919 % 10
        levels = [
            replace(fleet, size=size, series=np.arange(10_000) * size // 10_000) for size in (1, 100, 10_000)
        ]
        member = asset // 100 * 1000 + np.random.default_rng(0).permutation(part) * 100 + asset % 100
        owner = np.arange(100_000) // 1000 * 100 + np.arange(100_000) % 100
        parts = {"entry": fleet.entry[owner], "exit": fleet.exit[owner], "member": member}
        levels.insert(2, replace(fleet, size=1000, series=np.arange(100_000) // 100, **parts))
        seconds = []
        for level in levels:
            began = time.process_time()
            analyse_processes(level)
            seconds.append(round(time.process_time() - began, 1))
        print(f"{len(fleet.age):,} failures, asset variance {variance}: processor seconds by level {seconds}")


if __name__ == "__main__":
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 4000
    processes(count)
    pooling_and_starts(count)
    speed()
