"""The `pooled_rates` table."""

import polars as pl

from estimators.arrays import ratio
from estimators.process.analysis import Processes
from estimators.process.pooling import pool
from pipelines.estimate.series import RepairedSeries


def pooled_rates(types: RepairedSeries, processes: Processes) -> pl.DataFrame:
    """Each asset is set against the failures expected at its own ages, so age is not held against it."""
    histories = types.histories
    pooled = pool(histories.series, processes.counts, processes.expected, histories.size)
    exposure = histories.exit - histories.entry
    usual = ratio(processes.expected, exposure)
    rows = {
        "series": histories.series,
        "failures": processes.counts,
        "exposure": exposure,
        "type_rate": usual * pooled.group_rate,
        "pooled_rate": usual * pooled.rate,
        "pooled_rate_lo": usual * pooled.lo,
        "pooled_rate_hi": usual * pooled.hi,
        "weight": pooled.weight,
    }
    return types.keyed(pl.DataFrame(rows)).with_columns(types.members["asset_id"], level=pl.lit("asset"))
