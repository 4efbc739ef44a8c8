"""What ready lifetimes and histories give of `indicators`: failures, exposure and their ratio."""

import numpy as np
import polars as pl

from estimators.arrays import Floats, Ints, count_by, sum_by
from estimators.flow.rate import mean_time_between_failures
from pipelines.estimate.series import LifeSeries, RepairedSeries


def history_indicators(level: RepairedSeries) -> pl.DataFrame:
    histories = level.histories
    rows = _mean_times(histories.failures, histories.exposure)
    return level.keyed(rows.with_columns(assets=count_by(histories.series, histories.size)))


def life_indicators(series: LifeSeries) -> pl.DataFrame:
    """A failure inside an interval counts as at its middle."""
    lives = series.lives
    failures = np.rint(sum_by(lives.series, lives.count * lives.failed, lives.size)).astype(np.int64)
    use = lives.count * ((lives.time + lives.time_upper) / 2 - lives.entry)
    return series.keyed(_mean_times(failures, sum_by(lives.series, use, lives.size)))


def _mean_times(failures: Ints, exposure: Floats) -> pl.DataFrame:
    mtbf = mean_time_between_failures(failures, exposure)
    rows = {
        "failures": failures,
        "exposure": exposure,
        "mtbf": mtbf.value,
        "mtbf_lo": mtbf.lo,
        "mtbf_hi": mtbf.hi,
    }
    return pl.DataFrame(rows).with_columns(series=pl.int_range(pl.len()))
