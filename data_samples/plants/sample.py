"""What the two sample plants have in common: their result, their slips and their free text."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np
import polars as pl

from data_samples.simulator import Simulation


@dataclass(frozen=True)
class Flaw:
    """A slip put into a file on purpose. None of them loses a true record."""

    name: Literal["duplicate", "impossible_date", "bad_cost", "meter_reset", "meter_typo"]
    asset_id: str
    record: str  # the order's number, or the reading's date


@dataclass(frozen=True)
class Sample:
    simulation: Simulation  # the clean records and their truth
    files: Mapping[str, bytes]
    flaws: tuple[Flaw, ...]

    def write(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        for name, content in self.files.items():
            (folder / name).write_bytes(content)


def local(frame: pl.DataFrame, timezone: str) -> pl.DataFrame:
    """The frame with its times as a clock on the wall shows them."""
    times = pl.selectors.datetime()
    return frame.with_columns(times.dt.convert_time_zone(timezone).dt.replace_time_zone(None))


def describe(events: pl.DataFrame, phrases: Mapping[str, Sequence[str]]) -> pl.Series:
    """A phrase for each event, by its failure mode, else its routine's name, else its kind."""
    topics = events.select(
        pl.when(pl.col("kind") == "defect")
        .then("kind")
        .otherwise(pl.coalesce("failure_mode", "routine", "kind"))
    ).to_series()
    rng = np.random.default_rng(0)
    return pl.Series([phrases[topic][int(rng.integers(len(phrases[topic])))] for topic in topics])


def spoil_orders(orders: pl.DataFrame, bad_start: str, bad_cost: str) -> tuple[pl.DataFrame, list[Flaw]]:
    """Repeats three orders, enters one first with a date that does not exist, and spoils one cost."""
    row, copy = pl.col("row"), pl.col("copy")
    repeated = [orders.height * tenths // 10 for tenths in (2, 5, 8)]
    misdated = orders["started_at"].str.slice(3, 7).index_of(bad_start[3:10])
    uncosted = orders.height * 7 // 10
    assert misdated is not None
    numbered = orders.with_row_index("row")
    copies = numbered.filter(row.is_in([*repeated, misdated])).with_columns(copy=True)
    spoilt = (
        pl.concat([copies, numbered.with_columns(copy=False)])
        .sort("row", maintain_order=True)
        .with_columns(
            started_at=pl.when(copy & (row == misdated)).then(pl.lit(bad_start)).otherwise("started_at"),
            cost=pl.when(row == uncosted).then(pl.lit(bad_cost)).otherwise("cost"),
        )
    )
    flaws = [
        *(Flaw("duplicate", orders[at, "asset_id"], orders[at, "event_id"]) for at in repeated),
        Flaw("impossible_date", orders[misdated, "asset_id"], orders[misdated, "event_id"]),
        Flaw("bad_cost", orders[uncosted, "asset_id"], orders[uncosted, "event_id"]),
    ]
    return spoilt.drop("row", "copy"), flaws


def spoil_meters(meters: pl.DataFrame, reset: Flaw, typo: Flaw) -> pl.DataFrame:
    """Rounds to whole hours, fits one asset with a new meter after a reading, and adds a digit to another."""
    day, meter = pl.col("read_at").dt.strftime("%Y-%m-%d"), pl.col("meter")
    renewed = pl.col("asset_id") == reset.asset_id
    last_of_old_meter = meter.filter(renewed & (day == reset.record)).first()
    return meters.with_columns(meter.round().cast(pl.Int64), pl.col("starts").cast(pl.Int64)).with_columns(
        pl.when(renewed & (day > reset.record))
        .then(meter - last_of_old_meter)
        .when((pl.col("asset_id") == typo.asset_id) & (day == typo.record))
        .then(meter * 10)
        .otherwise(meter)
    )


def headed(frame: pl.DataFrame, headers: Mapping[str, str]) -> pl.DataFrame:
    return frame.select(pl.col(name).alias(header) for name, header in headers.items())
