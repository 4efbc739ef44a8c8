"""The test of silence in exposure/silence.py, as it would have come out at every earlier origin at once."""

import numpy as np

from estimators.arrays import (
    Floats,
    Ints,
    cumsum_within,
    is_last,
    order_by,
    previous_within,
    rank_within,
    ratio,
)
from estimators.exposure.silence import FEWEST_GAPS, IMPLAUSIBLE, RECENT_GAPS, WAITS_PER_STRAY

SHORTEST_SERVICE = 30


def believed_windows(asset: Ints, day: Floats, start: Floats, origins: Floats) -> tuple[Floats, Floats]:
    """By asset and origin, the first and last regular record where silence lies beyond it, or else NaN.

    `asset` and `day` are the signs of life, and `start` is when each asset's watching began.
    """
    first, last = np.full((2, len(start), len(origins)), np.nan)
    if len(asset) == 0:
        return first, last
    order = order_by(asset, day)
    once = order[is_last(asset[order], np.floor(day[order]))]
    asset, day = asset[once], day[once]
    rank, before = rank_within(asset), previous_within(asset, day, start[asset])
    squares = cumsum_within(asset, np.where(rank > 0, day - before, 0) ** 2)
    head, row = np.searchsorted(asset, np.arange(len(start))), np.arange(len(day))
    arrivals = np.zeros((len(start), len(origins) + 1), np.int64)
    np.add.at(arrivals, (asset, np.searchsorted(origins, day)), 1)
    arrived = np.cumsum(arrivals, axis=1)

    # A silence of under -log(IMPLAUSIBLE) recent waits is never implausible, which leaves few to judge.
    least = -np.log(IMPLAUSIBLE)
    after = np.where(is_last(asset), origins[-1], np.roll(day, -1))
    back = np.minimum(rank, RECENT_GAPS)
    ends = row[(rank >= FEWEST_GAPS) & ((after - day) * back >= least * (day - day[row - back]))]
    soon = day[np.minimum(row + FEWEST_GAPS, len(day) - 1)] - day
    early = rank <= np.maximum(5, arrived[asset, -1] // 100)
    starts = row[early & ((day - before) * RECENT_GAPS >= least * soon)]

    def burstiness(low: Ints, high: Ints) -> Floats:
        return (high - low + 1) / 2 * ratio(squares[high] - squares[low], (day[high] - day[low]) ** 2, 0)

    for at, origin in enumerate(origins):
        records = arrived[:, at]
        tail, judged = head + records - 1, records > FEWEST_GAPS
        typical = np.median(burstiness(head[judged], tail[judged])) if judged.sum() >= 10 else 1.0
        shortest = min(SHORTEST_SERVICE, (origin - start.min()) / 4)
        for forward, rows in ((True, ends[day[ends] <= origin]), (False, starts[day[starts] <= origin])):
            own = asset[rows]
            low, high = (head[own], rows) if forward else (rows, tail[own])
            gaps, span = high - low, day[high] - day[low]
            recent = np.minimum(gaps, RECENT_GAPS)
            lately = np.abs(day[rows] - day[rows - recent if forward else rows + recent])
            waits = np.maximum((gaps + 1) / np.maximum(burstiness(low, high), max(typical, 1)) - 1, 0)
            wait = np.maximum(ratio(span, waits, 0), ratio(lately, recent, 0))
            silence = np.minimum(after[rows], origin) - day[rows] if forward else day[rows] - before[rows]
            to_edge = origin - day[rows] if forward else day[rows] - start[own]
            strays = records[own] - 1 - gaps
            found = (
                (waits * np.log1p(ratio(np.maximum(silence, 0), waits * wait, 0)) > least)
                & (gaps >= FEWEST_GAPS)
                & (span >= shortest)
                & (strays <= np.minimum(records[own] // 6, np.maximum(5, records[own] // 100)))
                & (to_edge >= WAITS_PER_STRAY * strays * wait)
            )
            (np.fmin if forward else np.fmax).at(
                (last if forward else first)[:, at], own[found], day[rows[found]]
            )
    return first, last
