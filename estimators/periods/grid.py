"""Each series' own age bins, which hold about equal numbers of failures."""

from collections.abc import Iterator

import numpy as np

from estimators.arrays import (
    Bools,
    Floats,
    Ints,
    count_by,
    cumsum_within,
    last_at_or_before,
    order_by,
    sum_by,
)

FEWEST_FAILURES = 8
_BINS = {16: FEWEST_FAILURES, 32: 40, 64: 250, 128: 3000}
_CELLS_AT_ONCE = 500_000


def batches(failures: Floats, members: Ints) -> Iterator[tuple[int, Bools]]:
    """A number of bins, and series that get it; few enough to fit in memory. Thin series are left out."""
    rank = np.searchsorted(list(_BINS.values()), failures, side="right") - 1
    for position, bins in enumerate(_BINS):
        alike = rank == position
        batch = np.cumsum(members * alike) * bins // _CELLS_AT_ONCE
        for number in np.unique(batch[alike]):
            yield bins, alike & (batch == number)


def age_edges(series: Ints, age: Floats, weight: Floats, start: Floats, end: Floats, bins: int) -> Floats:
    """A bin ends on a failure, so ties and rounded ages stay with the exposure that led to them."""
    size, order = len(start), order_by(series, age)
    series, age, weight = series[order], age[order], weight[order]
    before = cumsum_within(series, weight) - weight
    wanted = sum_by(series, weight, size)[:, None] * (np.arange(1, bins) / (bins - 1) - 1e-9)
    row = last_at_or_before(series, before, np.repeat(np.arange(size), bins - 1), wanted.ravel())
    return np.column_stack([start, age[row].reshape(size, -1), end])


def bin_of(edges: Floats, row: Ints, age: Floats) -> Ints:
    """The bin (edge, next edge] of each age among its row's edges, by bisection."""
    width = edges.shape[1]
    first, flat = row * width, edges.ravel()
    found, left = first.copy(), width - 1
    while left > 1:
        half = left // 2
        found += (flat[half:].take(found) < age) * half
        left -= half
    return np.asarray(found - first)


def tally(row: Ints, column: Ints, shape: tuple[int, ...], weight: Floats | None = None) -> Floats:
    cell, cells = row * shape[1] + column, shape[0] * shape[1]
    sums = count_by(cell, cells) if weight is None else sum_by(cell, weight, cells)
    return np.asarray(sums, dtype=np.float64).reshape(shape)


def overlap(edges: Floats, entry: Floats, exit_: Floats) -> Floats:
    """The part of each row's bins that lies in its window."""
    return np.diff(np.clip(edges, entry[:, None], exit_[:, None]), axis=1)
