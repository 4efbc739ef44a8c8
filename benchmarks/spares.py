"""How often the advised stock is enough, through whole runs of synthetic plants, and how long advice takes.

Each type is an independent trial: 30 assets of one part, whose failures go on past the as-of date.
"""

import tempfile
import time
from dataclasses import dataclass
from datetime import UTC, date, datetime
from pathlib import Path

import numpy as np
import polars as pl

from connectors.warehouse.reader import open_reader
from pipelines.recommend.adviser_list import TABLES
from pipelines.recommend.advisers.spares.adviser import advise_spares
from pipelines.recommend.facts import Facts
from pipelines.runner import run_pipeline
from pipelines.settings import Settings
from pipelines.stage_list import STAGES

START, DAYS = datetime(2020, 1, 1), 1827


@dataclass(frozen=True)
class Case:
    shape: float
    scale_days: float = 500
    planned_at_days: float = np.inf
    assets: int = 30
    components: int = 1


def write_plant(folder: Path, cases: list[Case], seed: int) -> pl.DataFrame:
    """Gives each part's true demand in the lead time after the as-of date."""
    rng, logs, parts, assets = np.random.default_rng(seed), [], [], []
    for number, case in enumerate(cases):
        kind, lead = f"T{number:04}", (30, 90, 180)[number % 3]
        ids = np.array([f"{kind}-{asset}" for asset in range(case.assets)])
        assets.append(pl.DataFrame({"asset_id": ids, "asset_type": kind, "commissioned_on": START.date()}))
        for component in (f"part {index}" for index in range(case.components)):
            lives = case.scale_days * rng.weibull(case.shape, (case.assets, 60))
            ends = np.minimum(lives, case.planned_at_days).cumsum(axis=1)
            past = ends < DAYS
            kinds = np.where(lives[past] < case.planned_at_days, "failure", "replacement")
            log = {"asset_id": ids[past.nonzero()[0]], "kind": kinds, "day": ends[past]}
            logs.append(pl.DataFrame(log).with_columns(component=pl.lit(component)))
            demand = int((~past & (ends < DAYS + lead)).sum())
            parts.append((kind, component, lead, 1, 100, number, demand))
    started_at = pl.lit(START) + pl.duration(seconds=(pl.col("day") * 86_400).cast(pl.Int64))
    events = pl.concat(logs).with_columns(started_at=started_at).drop("day")
    events.write_csv(folder / "events.csv", datetime_format="%Y-%m-%d %H:%M:%S")
    pl.concat(assets).with_columns(observed_from=START.date()).write_csv(folder / "assets.csv")
    columns = ["asset_type", "component", "lead_time_days", "on_hand", "unit_cost", "case", "demand"]
    truth = pl.DataFrame(parts, schema=columns, orient="row")
    truth.drop("case", "demand").write_csv(folder / "parts.csv")
    (folder / "fieldrel.toml").write_text("as_of = 2025-01-01\n")
    return truth.select("asset_type", "component", "case", "demand")


def trials(folder: Path, cases: list[Case], seed: int) -> pl.DataFrame:
    """The rows of `spares`, with the number of their case and the demand that came."""
    (folder / "plant").mkdir()
    truth = write_plant(folder / "plant", cases, seed)
    run_pipeline(folder / "plant" / "fieldrel.toml", folder / "out", stages=STAGES[:-1])
    with open_reader(folder / "out" / "fieldrel.duckdb") as reader:
        return truth.join(reader.frame("SELECT * FROM spares"), on=["asset_type", "component"], how="left")


def coverage(repeats: int = 300) -> None:
    cases = [Case(shape) for shape in (0.8, 1, 1.6, 2.5, 4)]
    cases += [Case(3, scale_days=2000), Case(3, planned_at_days=350), Case(1, planned_at_days=350)]
    print("shape, scale, planned at: enough; mean stock, Poisson stock, expected demand, true demand")
    for seed, case in enumerate(cases):
        with tempfile.TemporaryDirectory() as folder:
            rows = trials(Path(folder), [case] * repeats, seed)
        enough = (pl.col("demand") <= pl.col("stock")).fill_null(False).mean()
        means = rows.select("stock", "poisson_stock", "expected_demand", "demand").mean().row(0)
        figures = f"{rows.select(enough).item():.1%}; " + ", ".join(f"{mean:.2f}" for mean in means)
        print(f"{case.shape}, {case.scale_days}, {case.planned_at_days}: {figures}", flush=True)


def speed() -> None:
    with tempfile.TemporaryDirectory() as folder:
        trials(Path(folder), [Case(3, scale_days=1200, assets=100, components=10)] * 100, 0)
        with open_reader(Path(folder) / "out" / "fieldrel.duckdb") as reader:
            tables = {name: reader.frame(f"SELECT * FROM {name}") for name in TABLES}
    facts = Facts(Settings(), datetime(2025, 1, 1, tzinfo=UTC), date(2025, 1, 1), tables)
    began, processor = time.perf_counter(), time.process_time()
    advise_spares(facts)
    wall, processor = time.perf_counter() - began, time.process_time() - processor
    print(f"1,000 wearing parts on 10,000 assets: {wall:.2f} s ({processor:.2f} s of processor time)")


if __name__ == "__main__":
    coverage()
    speed()
