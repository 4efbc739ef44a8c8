"""Which visits found a defect."""

import numpy as np
import polars as pl

from estimators.arrays import Floats, sum_by
from pipelines.recommend.advisers.flow.log import Log, time_key

# A defect recorded this soon after a visit's end was found by it.
FOUND_WITHIN_DAYS = 1


def defects_found(log: Log, visits: pl.DataFrame, tasks: int) -> Floats:
    """The number of such visits, by the task's `number`."""
    defects = log.events.filter(kind="defect")
    keys, asset = (
        time_key(defects["asset"].to_numpy(), defects["start"].to_numpy()),
        visits["asset"].to_numpy(),
    )
    before = np.searchsorted(keys, time_key(asset, visits["start"].to_numpy()))
    after = np.searchsorted(keys, time_key(asset, visits["end"].to_numpy() + FOUND_WITHIN_DAYS), side="right")
    return sum_by(visits["number"].to_numpy(), after > before, tasks)
