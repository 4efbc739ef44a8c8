"""The four levels of series, each with its members and their events in the series' own unit."""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from functools import cached_property
from typing import TYPE_CHECKING, Literal

import numpy as np
import polars as pl

from estimators.flow.histories import Histories
from pipelines.exposure.records import IS_FAILURE

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

LevelName = Literal["fleet", "type", "component", "asset"]
KEY = ("level", "asset_type", "component", "asset_id")
GROUPING: dict[LevelName, list[str]] = {
    "fleet": ["level"],
    "type": ["level", "asset_type"],
    "component": ["level", "asset_type", "component"],
    "asset": ["level", "asset_type", "asset_id"],
}


@dataclass(frozen=True)
class Fleet:
    """The exposure tables. `events` is counted_events with the log's own columns and each one's `month`."""

    windows: pl.DataFrame
    events: pl.DataFrame
    months: pl.DataFrame
    components: pl.DataFrame
    lives: pl.DataFrame


@dataclass(frozen=True)
class Level:
    """`keys` has a row for each `series`, `members` one for each of its assets, numbered by `member`."""

    name: LevelName
    fleet: Fleet
    keys: pl.DataFrame
    members: pl.DataFrame
    events: pl.DataFrame

    @cached_property
    def histories(self) -> Histories:
        failures = self.events.select("member", "age", "kind").filter(IS_FAILURE)
        series, entry, exit_ = (self.members[name].to_numpy() for name in ("series", "age_from", "age_to"))
        member = failures["member"].to_numpy()
        age = np.clip(failures["age"].to_numpy(), entry[member], exit_[member])
        return Histories(len(self.keys), series, entry, exit_, member, age)

    def keyed(self, rows: pl.DataFrame, *, unit: bool = True) -> pl.DataFrame:
        """Swap the `series` column for the series key, and NaN for null."""
        keys = self.keys.select(*KEY, *["unit"] * unit)[rows["series"]]
        return keys.hstack(rows.drop("series").fill_nan(None))


def as_frame(result: "DataclassInstance") -> pl.DataFrame:
    """An estimator's arrays as columns; a result with a row for each series gains `series`."""
    frame = pl.DataFrame({field.name: getattr(result, field.name) for field in fields(result)})
    return frame if "series" in frame.columns else frame.with_columns(series=pl.int_range(pl.len()))


def levels(fleet: Fleet) -> Iterator[Level]:
    """One at a time, since each holds its own copy of the events."""
    return (_level(fleet, name) for name in GROUPING)


def _level(fleet: Fleet, name: LevelName) -> Level:
    grouping = GROUPING[name]
    members = fleet.windows.with_columns(level=pl.lit(name))
    by = ["asset_id"]
    if name == "component":
        members = members.join(fleet.components.select("asset_type", "component"), on="asset_type")
        by.append("component")
    members = (
        members.sort(list(dict.fromkeys([*grouping, "asset_id"])))
        .with_columns(series=pl.struct(grouping).rle_id().cast(pl.Int64), member=pl.int_range(pl.len()))
        .with_columns(mixed=pl.col("unit").n_unique().over("series") > 1)
        .with_columns(
            unit=pl.when("mixed").then(pl.lit("h")).otherwise("unit"),
            age_from=pl.when("mixed").then("hours_from").otherwise("age_from"),
            age_to=pl.when("mixed").then("hours_to").otherwise("age_to"),
        )
    )
    absent = {column: pl.lit(None, pl.String) for column in KEY if column not in grouping}
    keys = (
        members.unique("series", maintain_order=True)
        .with_columns(**absent)
        .select("series", *KEY, "unit", "mixed")
    )
    events = (
        fleet.events.join(members.select(*by, "series", "member", "mixed"), on=by, maintain_order="left")
        .with_columns(age=pl.when("mixed").then("hours").otherwise("age"))
        .drop("mixed", "hours")
    )
    return Level(name, fleet, keys, members, events)
