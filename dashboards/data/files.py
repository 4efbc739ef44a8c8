"""Writes query results as scripts, since a page opened from a folder may not fetch anything else."""

import json
from collections.abc import Mapping
from pathlib import Path

import polars as pl


def write_value(folder: Path, name: str, value: object) -> None:
    """For `data.value(name)`."""
    _write(folder, name, json.dumps(value, ensure_ascii=False))


def write_rows(folder: Path, name: str, rows: pl.DataFrame) -> None:
    """For `data.rows(name)`."""
    columns = _plain(rows).select(pl.all().implode())
    _write(folder, name, columns.select(pl.struct(pl.all()).struct.json_encode()).item())


def write_items(folder: Path, name: str, parts: Mapping[str, pl.DataFrame], per_file: int) -> None:
    """For `data.item(name, item)`, which gives that item's rows of every part, in their order.

    Each part has a column `item`: a number from 0, so that no text from a log names a file.
    """
    pieces = pl.concat(_pieces(part, rows) for part, rows in parts.items())
    files = pieces.group_by(pl.col("item") // per_file).agg(pl.col("piece").str.join(","))
    for number, text in files.iter_rows():
        _write(folder, f"{name}/{number}", f"[{text}]")
    layout = {"parts": list(parts), "perFile": per_file, "files": sorted(files["item"])}
    write_value(folder, f"{name}/layout", layout)


def _pieces(part: str, rows: pl.DataFrame) -> pl.DataFrame:
    columns = _plain(rows).group_by(pl.col("item").cast(pl.Int64), maintain_order=True).agg(pl.all())
    encoded = pl.struct(pl.exclude("item")).struct.json_encode()
    return columns.select("item", piece=pl.format("[{},{},{}]", "item", pl.lit(json.dumps(part)), encoded))


def _plain(rows: pl.DataFrame) -> pl.DataFrame:
    """Moments become milliseconds since 1970, and days ISO text."""
    return rows.with_columns(
        pl.selectors.datetime().dt.epoch("ms"),
        pl.selectors.date().cast(pl.String),
        pl.selectors.decimal().cast(pl.Float64),
    )


def _write(folder: Path, name: str, text: str) -> None:
    path = folder / f"{name}.js"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"data.receive({json.dumps(name)},{text});\n", encoding="utf-8")
