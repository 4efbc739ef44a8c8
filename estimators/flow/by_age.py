"""Failures and exposure in intervals of age: the makings of ω(t)."""

from dataclasses import dataclass

import numpy as np

from estimators.arrays import Floats, Ints, count_by, max_by, min_by, ratio, spread, sum_by
from estimators.flow.histories import Histories

MOST_INTERVALS = 20


@dataclass(frozen=True)
class AgeIntervals:
    series: Ints
    age_from: Floats
    age_to: Floats
    failures: Ints
    exposure: Floats


def flow_by_age(histories: Histories) -> AgeIntervals:
    """About √failures equal intervals (from, to] a series, over the ages at which it was watched."""
    series = histories.series
    youngest = min_by(series, histories.entry, histories.size)
    oldest = max_by(series, histories.exit, histories.size)
    intervals = np.clip(np.sqrt(histories.failures).astype(np.int64), 1, MOST_INTERVALS)
    intervals[count_by(series, histories.size) == 0] = 0
    width = ratio(oldest - youngest, intervals, 0)
    first_row = np.cumsum(intervals) - intervals

    row_series, step = spread(intervals)
    age_from = youngest[row_series] + step * width[row_series]
    age_to = np.where(step + 1 == intervals[row_series], oldest[row_series], np.roll(age_from, -1))

    member, member_step = spread(intervals[series])
    row = first_row[series[member]] + member_step
    overlap = np.minimum(histories.exit[member], age_to[row]) - np.maximum(
        histories.entry[member], age_from[row]
    )

    own = histories.failure_series
    # Rounding keeps a failure on a boundary in the same interval whatever the unit.
    position = np.round(ratio(histories.age - youngest[own], width[own], 0), 9)
    failure_row = first_row[own] + np.clip(np.ceil(position).astype(np.int64) - 1, 0, intervals[own] - 1)
    rows = len(row_series)
    return AgeIntervals(
        row_series, age_from, age_to, count_by(failure_row, rows), sum_by(row, np.maximum(overlap, 0), rows)
    )
