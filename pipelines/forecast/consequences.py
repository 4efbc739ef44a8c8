"""The downtime and the cost that one failure of each component brings."""

import numpy as np
import polars as pl

from estimators.arrays import Floats

LEAST_KNOWN_SHARE = 0.5
# A component's mean leans on its type's as if that were this many failures of its own.
TYPE_WEIGHT = 2


def consequences(components: pl.DataFrame) -> dict[str, Floats]:
    """By the column of `forecasts`; NaN where too few of the type's failures have a figure."""
    return {f"expected_{name}": _per_failure(components, name) for name in ("downtime_h", "cost")}


def _per_failure(components: pl.DataFrame, name: str) -> Floats:
    amount, known, finished = pl.col(name), pl.col(f"{name}_known"), pl.col("finished")
    mean = pl.when(known.sum() >= LEAST_KNOWN_SHARE * finished.sum()).then(amount.sum() / known.sum())
    usual = pl.when(finished.sum().over("asset_type") > 0).then(mean.over("asset_type")).otherwise(mean)
    shrunk = ((amount + TYPE_WEIGHT * usual) / (known + TYPE_WEIGHT)).fill_nan(None).clip(lower_bound=0)
    return components.select(shrunk.fill_null(np.nan)).to_series().to_numpy()
