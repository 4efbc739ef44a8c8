"""Which types share a batch. That depends on the data and `batch_rows`, never on the workers."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

import polars as pl

from pipelines.settings import Settings

# A list of what may travel, so that a setting that holds a secret stays behind unless it is named here.
SHARED_SETTINGS = (
    *("language", "timezone", "missions", "gamma_percents", "within_limits_percent"),
    *("mandatory", "overhaul_cost", "new_unit_cost", "spares"),
)


def runs_of(sizes: Iterable[int], most: int) -> list[slice]:
    """Neighbours that add up to `most` at the most. One that is larger stands alone."""
    runs: list[slice] = []
    total = 0
    for number, size in enumerate(sizes):
        if runs and total + size <= most:
            runs[-1], total = slice(runs[-1].start, number + 1), total + size
        else:
            runs.append(slice(number, number + 1))
            total = size
    return runs


def type_batches(frames: Iterable[pl.DataFrame], most_rows: int) -> list[list[str]]:
    """The frames' types in order, by their rows in all of them. With no types there is one empty batch."""
    rows: Counter[str] = Counter()
    for frame in frames:
        rows.update(dict(frame["asset_type"].drop_nulls().value_counts().iter_rows()))
    return sized_batches(rows, most_rows) or [[]]


def sized_batches(rows: Mapping[str, int], most_rows: int) -> list[list[str]]:
    names = sorted(rows)
    return [names[run] for run in runs_of((rows[name] for name in names), most_rows)]


def of_types(rows: pl.DataFrame, types: Sequence[str]) -> pl.DataFrame:
    return rows.filter(pl.col("asset_type").is_in(types))


def of_assets(rows: pl.DataFrame, assets: pl.DataFrame) -> pl.DataFrame:
    return rows.filter(pl.col("asset_id").is_in(assets["asset_id"].implode()))


def shared_settings(settings: Settings) -> Settings:
    """The other settings are absent: reading one is an error, where a default would be silently wrong."""
    shared = settings.model_copy()
    for name in Settings.model_fields.keys() - SHARED_SETTINGS:
        del shared.__dict__[name]
    return shared
