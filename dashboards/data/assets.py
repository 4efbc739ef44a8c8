"""The data of asset.html: the list, each asset's results, and every record."""

from pathlib import Path

import polars as pl

from dashboards.data.files import write_items, write_rows
from dashboards.results import Results

ASSETS_PER_FILE = 50
RECORDS_PER_FILE = 5000
# Records are read this many files at a time, which bounds the memory.
FILES_PER_READ = 20

_PARTS = ("watch", "indicators", "verdict", "actions", "forecasts", "lives", "drift", "paths", "health")


def write_assets(results: Results, folder: Path) -> None:
    listed = results.frame("asset_list")
    write_rows(folder, "assets", listed)
    # Files are cut by position rather than by asset, so no asset can make one large.
    shelves = results.frame("asset_shelves").with_columns(pl.col("first", "last") // RECORDS_PER_FILE)
    parts = {part: results.frame(f"asset_{part}") for part in _PARTS} | {"shelves": shelves}
    items = listed.select("asset_id", "item")
    numbered = {
        part: rows.join(items, on="asset_id", maintain_order="left").drop("asset_id")
        for part, rows in parts.items()
    }
    write_items(folder, "asset", numbered, ASSETS_PER_FILE)
    for table, first, last in shelves.group_by("records").agg(pl.min("first"), pl.max("last")).iter_rows():
        _write_records(results, folder, table, range(first, last + 1))


def _write_records(results: Results, folder: Path, table: str, files: range) -> None:
    for start in range(0, len(files), FILES_PER_READ):
        batch = files[start : start + FILES_PER_READ]
        rows = results.frame(f"asset_{table}", batch.start * RECORDS_PER_FILE, batch.stop * RECORDS_PER_FILE)
        by_file = rows.with_columns(pl.col("position") // RECORDS_PER_FILE).partition_by(
            "position", as_dict=True
        )
        for number in batch:
            write_rows(folder, f"{table}/{number}", by_file.get((number,), rows.clear()).drop("position"))
