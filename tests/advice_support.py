"""The facts that a simulated log gives to the advisers, through the real stages."""

from datetime import UTC, date, datetime
from pathlib import Path

import polars as pl

from connectors.warehouse.reader import open_reader
from pipelines.recommend.adviser_list import TABLES
from pipelines.recommend.facts import Facts
from pipelines.runner import run_pipeline
from pipelines.settings import Settings
from pipelines.stages.estimate import estimate
from pipelines.stages.exposure import exposure
from pipelines.stages.ingest import ingest

_EVENTS = ("asset_id", "component", "kind", "started_at", "restored_at", "cost")


def facts_of(folder: Path, events: pl.DataFrame, assets: pl.DataFrame, meters: pl.DataFrame) -> Facts:
    plant = folder / "plant"
    plant.mkdir(parents=True)
    for name, table in {"events": events.select(_EVENTS), "assets": assets, "meters": meters}.items():
        table.write_csv(plant / f"{name}.csv", datetime_format="%Y-%m-%d %H:%M:%S")
    run_pipeline(plant, folder / "out", as_of="2026-01-01", stages=(ingest, exposure, estimate))
    with open_reader(folder / "out" / "fieldrel.duckdb") as reader:
        tables = {name: reader.frame(f"FROM {name}") for name in TABLES}
    return Facts(Settings(), datetime(2026, 1, 1, tzinfo=UTC), date(2026, 1, 1), tables)
