"""Unions of time intervals, such as an asset's stoppages."""

from dataclasses import dataclass

import numpy as np

from estimators.arrays import (
    Floats,
    Ints,
    change_over,
    cummax_within,
    cumsum_within,
    is_last,
    last_at_or_before,
    order_by,
    previous_within,
    take_or,
)


@dataclass(frozen=True)
class Intervals:
    """Disjoint intervals in order, for each group; `total` runs through the end of each."""

    group: Ints
    start: Floats
    end: Floats
    total: Floats

    def covered_until(self, group: Ints, time: Floats) -> Floats:
        row = last_at_or_before(self.group, self.start, group, time)
        still_to_come = np.maximum(take_or(self.end, row, -np.inf) - time, 0)
        return take_or(self.total, row, 0) - still_to_come

    def covered(self, group: Ints, start: Floats, end: Floats) -> Floats:
        return change_over(self.covered_until, group, start, end)


def union(group: Ints, start: Floats, end: Floats) -> Intervals:
    order = order_by(group, start)
    order = order[end[order] > start[order]]
    group, start = group[order], start[order]
    reach = cummax_within(group, end[order])
    opens = start > previous_within(group, reach, -np.inf)
    group, start, end = group[opens], start[opens], reach[is_last(np.cumsum(opens))]
    return Intervals(group, start, end, cumsum_within(group, end - start))
