"""False advice on healthy synthetic fleets, power on planted stories, and speed.

Usage: python -m benchmarks.advice [FLEETS [WORD OF A DESIGN...] | speed]
"""

import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import polars as pl

from data_samples.advice_fleets import DESIGNS, LARGE, LOG_FROM, LOG_TO, Design
from data_samples.simulator import Plant, simulate
from pipelines.recommend.advice import Advice
from pipelines.recommend.advisers.flow.adviser import flow_advice
from pipelines.recommend.facts import Facts
from tests.advice_support import facts_of

ACTIONS = ("investigate_bad_actor", "review_early_failures", "overhaul_or_retire", "change_interval")
SEED = 20


def fleets_of(design: Design, fleets: int, seed: int) -> Facts:
    """Independent fleets, as the types of one plant."""
    types = tuple(
        replace(
            design.fleet,
            name=f"T{n}",
            assets=tuple(replace(a, asset_id=f"T{n}-{a.asset_id}") for a in design.fleet.assets),
        )
        for n in range(fleets)
    )
    made = simulate(Plant(types, LOG_FROM, LOG_TO, readings_every="6mo"), seed=seed)
    with tempfile.TemporaryDirectory() as folder:
        return facts_of(
            Path(folder), design.alter(made.events, np.random.default_rng(seed)), made.assets, made.meters
        )


def advice_by_fleet(facts: Facts) -> list[list[Advice]]:
    """Each fleet is advised alone, so that none borrows from the others' discoveries."""
    found = []
    for name in facts["asset_windows"]["asset_type"].unique().sort():
        own = pl.col("asset_type") == name
        tables = {
            k: t.filter(own) if "asset_type" in t.columns and k != "events" else t
            for k, t in facts.tables.items()
        }
        found.append(list(flow_advice(replace(facts, tables=tables)).advice))
    return found


def accuracy(fleets: int, only: list[str]) -> None:
    print("| Fleet | Failures | Bad actor | Early | Overhaul | Interval | Any false |\n" + "|---" * 7 + "|")
    for number, (name, design) in enumerate(DESIGNS.items()):
        if only and not any(word in name for word in only):
            continue
        facts = fleets_of(design, fleets, SEED + number)
        found = advice_by_fleet(facts)
        cells = []
        for action in ACTIONS:
            planted = action == design.action
            hits = np.mean(
                [
                    any(
                        a.action == action and (design.is_true(a.action, a.asset_id) or not planted)
                        for a in f
                    )
                    for f in found
                ]
            )
            cells.append(f"**{100 * hits:.0f}**" if planted else f"{100 * hits:.0f}")
        false = np.mean(
            [any(not design.is_true(one.action, one.asset_id) for one in fleet) for fleet in found]
        )
        failures = len(facts["counted_events"].filter(kind="failure")) / fleets
        print(f"| {name} | {failures:.0f} | {' | '.join(cells)} | {100 * false:.0f} |", flush=True)


def speed() -> None:
    """100 copies of a type of 100 ageing assets with routine work: about 1,000,000 events."""
    facts = fleets_of(LARGE, 1, SEED)

    def copied(table: pl.DataFrame) -> pl.DataFrame:
        names = [name for name in ("asset_type", "asset_id") if name in table.columns]
        table = table.join(pl.DataFrame({"copy": range(100)}), how="cross")
        if "event_no" in table.columns:
            table = table.with_columns(pl.col("event_no") + 10**6 * pl.col("copy"))
        return table.with_columns(pl.format("{}/{}", n, "copy").alias(n) for n in names).drop("copy")

    facts = replace(facts, tables={name: copied(table) for name, table in facts.tables.items()})
    wall, processor = time.perf_counter(), time.process_time()
    advice = flow_advice(facts).advice
    print(
        f"{len(facts['asset_windows']):,} assets, {len(facts['counted_events']):,} events, "
        f"{len(advice)} actions: "
        f"{time.perf_counter() - wall:.1f} s, {time.process_time() - processor:.1f} s of processor time"
    )


if __name__ == "__main__":
    if sys.argv[1:] == ["speed"]:
        speed()
    else:
        accuracy(int(sys.argv[1]) if sys.argv[1:] else 20, sys.argv[2:])
