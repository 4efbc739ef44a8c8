"""Array operations over many groups at once. A group is a number from 0; its rows lie together."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]

# What one call of polars costs: about as much as numpy's sorting so many rows, or starting so many groups.
_FEW_ROWS, _FEW_GROUPS = 3000, 500
_LONG_GROUP = 30


def sum_by(group: Ints, values: ArrayLike, groups: int) -> Floats:
    weights = np.asarray(values, dtype=np.float64)
    return np.bincount(group, weights=weights, minlength=groups).astype(np.float64, copy=False)


def count_by(group: Ints, groups: int) -> Ints:
    return np.bincount(group, minlength=groups).astype(np.int64, copy=False)


def max_by(group: Ints, values: Floats, groups: int) -> Floats:
    """-inf for a group with no rows."""
    greatest = np.full(groups, -np.inf)
    np.maximum.at(greatest, group, values)
    return greatest


def min_by(group: Ints, values: Floats, groups: int) -> Floats:
    return -max_by(group, -values, groups)


def ratio(numerator: ArrayLike, denominator: ArrayLike, otherwise: float = np.nan) -> Floats:
    """The quotient where the denominator is positive."""
    top, bottom = np.asarray(numerator, np.float64), np.asarray(denominator, np.float64)
    positive = bottom > 0
    if positive.all():  # a masked division is several times slower
        return np.asarray(top / bottom)
    quotient = np.full(np.broadcast(top, bottom).shape, otherwise, dtype=np.float64)
    np.divide(top, bottom, out=quotient, where=positive)
    return quotient


def order_by(*keys: NDArray[np.generic]) -> Ints:
    """The stable order by the first key, then the next. Polars is several times faster on many rows."""
    if len(keys[0]) < _FEW_ROWS:
        return np.lexsort(keys[::-1])
    if _in_order(keys):
        return np.arange(len(keys[0]))
    frame = pl.DataFrame({str(position): key for position, key in enumerate(keys)})
    return (
        frame.select(pl.arg_sort_by(frame.columns, maintain_order=True).cast(pl.Int64)).to_series().to_numpy()
    )


def _in_order(keys: Sequence[NDArray[Any]]) -> bool:
    tied = np.ones(max(len(keys[0]) - 1, 0), dtype=bool)
    for key in map(np.asarray, keys):
        if key.dtype.kind not in "biuf" or (tied & ~(key[1:] >= key[:-1])).any():
            return False
        tied &= key[1:] == key[:-1]
    return True


def is_first(*keys: NDArray[np.generic]) -> Bools:
    """True where a run of equal keys begins."""
    first = np.zeros(len(keys[0]), dtype=bool)
    first[:1] = True
    for key in keys:
        first[1:] |= key[1:] != key[:-1]
    return first


def is_last(*keys: NDArray[np.generic]) -> Bools:
    return np.roll(is_first(*keys), -1)


def rank_within(group: Ints) -> Ints:
    position = np.arange(len(group))
    return position - np.maximum.accumulate(np.where(is_first(group), position, 0))


def previous_within(group: Ints, values: Floats, first: ArrayLike) -> Floats:
    """Each row's predecessor in its group, and `first` where it has none."""
    return np.where(is_first(group), first, np.roll(values, 1))


def cumsum_within(group: Ints, values: ArrayLike) -> Floats:
    # Restarting the sum, rather than subtracting offsets, keeps one group's scale out of another's digits.
    return _within(group, values, np.add, pl.col("value").cum_sum())


def cummax_within(group: Ints, values: ArrayLike) -> Floats:
    return _within(group, values, np.fmax, pl.col("value").cum_max())


def _within(group: Ints, values: ArrayLike, step: np.ufunc, running: pl.Expr) -> Floats:
    """`step` and `running` do the same: numpy is quicker on few or long groups, polars on many short ones."""
    values, first = np.asarray(values, dtype=np.float64), is_first(group)
    starts = np.flatnonzero(first)
    if len(starts) > _FEW_GROUPS + len(values) / _LONG_GROUP:
        frame = pl.DataFrame({"group": pl.Series(np.cumsum(first)).set_sorted(), "value": values})
        return frame.select(running.over("group")).to_series().to_numpy()
    result = np.empty(len(values))
    with np.errstate(all="ignore"):
        for start, stop in pairwise([*starts.tolist(), len(values)]):
            step.accumulate(values[start:stop], out=result[start:stop])
    return result


def last_at_or_before(group: Ints, value: Floats, asked_group: Ints, asked: Floats) -> Ints:
    """For each question, the last row of its group with `value <= asked`, or -1. Rows are sorted."""
    if len(group) == 0:
        return np.full(len(asked), -1)
    row = np.searchsorted(_paired(group, value), _paired(asked_group, asked), side="right") - 1
    return np.where((row >= 0) & (group[row] == asked_group), row, -1)


def _paired(group: Ints, value: Floats) -> NDArray[np.complex128]:
    # numpy orders complex numbers by real part and then imaginary: an exact two-part key.
    key = np.empty(len(group), dtype=np.complex128)
    key.real, key.imag = group, value
    return key


def change_over(
    value_at: Callable[[Ints, Floats], Floats], group: Ints, start: Floats, end: Floats
) -> Floats:
    """The value at each end less that at its start. An end that starts the next span is looked up once."""
    at_start = value_at(group, start)
    at_end = np.roll(at_start, -1)
    apart = (np.roll(group, -1) != group) | (np.roll(start, -1) != end)
    at_end[apart] = value_at(group[apart], end[apart])
    return at_end - at_start


def take_or(values: Floats, row: Ints, otherwise: float) -> Floats:
    """`values[row]`, with `otherwise` for row -1."""
    return np.append(values, otherwise)[row]


def spread(counts: Ints) -> tuple[Ints, Ints]:
    """Repeat each index by its count; gives the indices and 0, 1, 2… within each."""
    index = np.repeat(np.arange(len(counts)), counts)
    return index, rank_within(index)


def thinned(group: Ints, most: int) -> Bools:
    """Keep at most `most` evenly spaced rows of each group, the last always among them."""
    rank, size = rank_within(group), np.bincount(group)[group]
    kept: Bools = (rank + 1) * most // size > rank * most // size
    return kept
