"""Numbered series with their keys: what the estimators are fed, and how their results get names."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import TYPE_CHECKING, Literal

import numpy as np
import polars as pl

from estimators.flow.histories import Histories
from estimators.life.lives import Lives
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
class SeriesSet:
    """`keys` has a row for each `series`, in order: its KEY and `unit`."""

    keys: pl.DataFrame

    def keyed(self, rows: pl.DataFrame, *, unit: bool = True, long: bool = False) -> pl.DataFrame:
        """Swap the `series` column for the series key, and NaN for null.

        A `long` table, bound straight for the warehouse, gets categorical keys: a quarter of the size.
        """
        keys = self.keys.select(*KEY, *["unit"] * unit)
        keys = keys.cast(pl.Categorical) if long else keys
        return keys[rows["series"]].hstack(rows.drop("series").fill_nan(None))


@dataclass(frozen=True)
class RepairedSeries(SeriesSet):
    """One level of repaired assets, from a log or from ready histories.

    `members` has a row for each `member`: series, asset_id, asset_type, age_from and age_to.
    `events` has at least series, member, age and kind.
    """

    name: LevelName
    members: pl.DataFrame
    events: pl.DataFrame

    @cached_property
    def histories(self) -> Histories:
        failures = self.events.select("member", "age", "kind").filter(IS_FAILURE)
        series, entry, exit_ = (self.members[name].to_numpy() for name in ("series", "age_from", "age_to"))
        member = failures["member"].to_numpy()
        age = np.clip(failures["age"].to_numpy(), entry[member], exit_[member])
        return Histories(len(self.keys), series, entry, exit_, member, age)


@dataclass(frozen=True)
class LifeSeries(SeriesSet):
    """`rows` has LIFE_COLUMNS. A series may have no rows."""

    rows: pl.DataFrame

    @cached_property
    def lives(self) -> Lives:
        rows = self.rows
        return Lives.of(
            rows["time"],
            rows["failed"],
            entry=rows["entry"],
            count=rows["count"],
            time_upper=rows["time_upper"].fill_null(rows["time"]),
            series=rows["series"],
            size=len(self.keys),
        )


LIFE_COLUMNS = pl.Schema(
    {
        "series": pl.Int64,
        "time": pl.Float64,
        "failed": pl.Boolean,
        "entry": pl.Float64,
        "count": pl.Float64,
        "time_upper": pl.Float64,
        "failure_mode": pl.String,
        "asset_id": pl.String,
    }
)
_LIFE_DEFAULTS = {"entry": 0, "count": 1}


def life_series(keys: pl.DataFrame, rows: pl.DataFrame) -> LifeSeries:
    """From rows with at least series, time and failed."""
    columns = (
        (pl.col(name) if name in rows.columns else pl.lit(_LIFE_DEFAULTS.get(name))).cast(dtype).alias(name)
        for name, dtype in LIFE_COLUMNS.items()
    )
    # A fixed order makes sums, and so every digit, independent of the order of the input.
    return LifeSeries(keys, rows.with_columns(columns).select(LIFE_COLUMNS.names()).sort(pl.all()))


def numbered(rows: pl.DataFrame, name: LevelName) -> pl.DataFrame:
    """Assets' rows as the members of a level: sorted, with `level`, `series` and `member`."""
    grouping = GROUPING[name]
    return (
        rows.with_columns(level=pl.lit(name))
        .sort(list(dict.fromkeys([*grouping, "asset_id"])))
        .with_columns(series=pl.struct(grouping).rle_id().cast(pl.Int64), member=pl.int_range(pl.len()))
    )


def keys_of(members: pl.DataFrame, name: LevelName, *extra: str) -> pl.DataFrame:
    absent = {column: pl.lit(None, pl.String) for column in KEY if column not in GROUPING[name]}
    firsts = members.unique("series", maintain_order=True)
    return firsts.with_columns(**absent).select("series", *KEY, "unit", *extra)


def as_frame(result: "DataclassInstance") -> pl.DataFrame:
    """An estimator's arrays as columns; a result with a row for each series gains `series`."""
    frame = pl.DataFrame({field.name: getattr(result, field.name) for field in fields(result)})
    return frame if "series" in frame.columns else frame.with_columns(series=pl.int_range(pl.len()))
