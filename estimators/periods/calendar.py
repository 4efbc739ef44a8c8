"""Whether a change follows age or the calendar."""

from dataclasses import dataclass, replace

import numpy as np

from estimators.arrays import Bools, Floats, Ints, ratio
from estimators.periods.cells import Cells, at, between, fit_levels, free_fit, level_shape, merged, running
from estimators.periods.gradual import age_scales, smooth_gain
from estimators.periods.grid import bin_of
from estimators.periods.steps import Search, Steps, find_steps, flat

_BY_MONTH = Search(penalty=13, merge=3)
# Twice the log-likelihood by which one axis must beat the other.
_DECISIVE = 6.0
# Ageing is the default reading of a gradual change, so it may fit this much worse than a drift.
_LEEWAY = 2.0
# Spread of the ages at one date, as a share of the age span, below which age is only the date.
_SAME_AGE = 0.03


@dataclass(frozen=True)
class Calendar:
    """`ages` has a row for each asset: its age as each month begins, and as the last ends.

    `asset` gives each member's row.
    """

    ages: Floats
    asset: Ints


@dataclass(frozen=True)
class Axes:
    """One batch of series on both axes."""

    by_age: Cells
    by_month: Cells
    edges: Floats
    ages: Floats


def attribute(axes: Axes, age: Steps, search: Search) -> tuple[Steps, Steps, Bools]:
    """Steps by age, steps by month, and where the two cannot be told apart."""
    axes, age, month, doubtful = _attribute_steps(axes, age, search)
    # Shifts that were found beside steps of age, and given them, stand.
    shifted, dispersion = (month.changes > 0) & (doubtful | (age.changes == 0)), month.dispersion
    if not shifted.any():
        return age, month, doubtful

    # Within an asset, smooth ageing is also a drift with the date, which steps would cut into shifts.
    months = np.tile(np.arange(axes.by_month.failures.shape[1], dtype=float), (len(shifted), 1))
    ageing = smooth_gain(axes.by_age, age_scales(axes.edges), shifted) / dispersion
    drift = smooth_gain(axes.by_month, [months], shifted) / dispersion
    shifts = _gain_of(axes.by_month, month) / dispersion - _DECISIVE * month.changes
    gradual = shifted & (ageing > np.maximum(shifts, search.penalty)) & (ageing > drift - _LEEWAY)
    if not gradual.any():
        return age, month, doubtful
    series = axes.by_age.series
    age = age.updated(gradual, series, find_steps(axes.by_age.only(gradual), search))
    month = month.updated(gradual, series, flat(axes.by_month.only(gradual)))
    return age, month, np.where(gradual, _one_age(axes) | (ageing < drift + _DECISIVE), doubtful)


def _gain_of(cells: Cells, steps: Steps) -> Floats:
    """The steps' gain with differences between assets as evidence, whether or not their search used them."""
    failures, own = running(cells.total(cells.failures)), cells.running_exposure
    *_, base = fit_levels(cells, own[:, -1:], failures[:, -1:])
    *_, fit = fit_levels(cells, between(own, steps.cuts[cells.series]), between(failures, steps.cuts))
    return np.asarray(2 * (fit - base))


def _attribute_steps(axes: Axes, age: Steps, search: Search) -> tuple[Axes, Steps, Steps, Bools]:
    """Steps that cannot be given to one axis are kept on both."""
    series = axes.by_age.series
    month = find_steps(axes.by_month, _BY_MONTH)
    one_age = _one_age(axes)
    explained, shape = _levels_explained_by_age(axes, (month.changes > 0) & ~one_age, search)
    if explained.any():
        axes = replace(
            axes, by_age=replace(axes.by_age, shape=shape), by_month=replace(axes.by_month, shape=shape)
        )
        age = age.updated(explained, series, find_steps(axes.by_age.only(explained), search))
        month = month.updated(explained, series, find_steps(axes.by_month.only(explained), _BY_MONTH))
    lead = (age.gain - month.gain) / np.maximum(age.dispersion, month.dispersion)
    both = (age.changes > 0) & (month.changes > 0) & ~one_age
    doubtful = one_age | _rivalled(axes, month, (age.changes == 0) & (month.changes > 0) & ~one_age, search)
    if not both.any():
        return axes, age, month, doubtful

    # Each axis is searched again, given the other.
    aged, dated, ages = axes.by_age.only(both), axes.by_month.only(both), axes.ages[both[series]]
    edges = np.clip(axes.edges[both][aged.series], ages[:, :1], ages[:, -1:])
    age_left = find_steps(_offset(aged, edges, dated, ages, _BY_MONTH.merge), search)
    month_left = find_steps(_offset(dated, ages, aged, edges, search.merge // 2), _BY_MONTH)
    by_age, by_month = np.zeros_like(both), np.zeros_like(both)
    by_age[both], by_month[both] = age_left.changes > 0, month_left.changes > 0
    only_age = both & ~by_month & (by_age | (lead > _DECISIVE))
    only_month = both & ~by_age & (by_month | (lead < -_DECISIVE))
    each, rows = by_age & by_month, aged.series
    age = age.updated(each, series, age_left.only(each[both], rows))
    month = month.updated(each, series, month_left.only(each[both], rows))
    age = age.updated(only_month, series, flat(axes.by_age.only(only_month)))
    month = month.updated(only_age, series, flat(axes.by_month.only(only_age)))
    return axes, age, month, doubtful | (both & ~(each | only_age | only_month))


def _levels_explained_by_age(axes: Axes, chosen: Bools, search: Search) -> tuple[Bools, Floats]:
    """Where age accounts for the differences between assets, and the shapes of what it leaves.

    Within one asset a gradual rise with age is also a rise with the date: only this tells them apart.
    """
    explained, shape = np.zeros_like(chosen), axes.by_age.shape.copy()
    if not chosen.any():
        return explained, shape
    scatters = []
    for cells, merge in (
        (axes.by_month.only(chosen), _BY_MONTH.merge),
        (axes.by_age.only(chosen), search.merge),
    ):
        expected = (merged(cells.exposure, merge) * free_fit(cells, merge)[0][cells.series]).sum(axis=1)
        expected *= ratio(cells.total(cells.counts), cells.total(expected), 0)[cells.series]
        members = cells.total(1.0 * (expected > 0))
        scatters.append(np.maximum(cells.total(ratio((cells.counts - expected) ** 2, expected, 0)), members))
    explained[chosen] = (members - 2) * np.log(ratio(scatters[0], scatters[1], 1)) > _DECISIVE
    rows = chosen[axes.by_age.series]
    left = level_shape(cells.series, cells.counts, expected, cells.size)
    shape[rows] = np.where(explained[chosen][cells.series] & (cells.shape > 0), left, cells.shape)
    return explained, shape


def _rivalled(axes: Axes, month: Steps, chosen: Bools, search: Search) -> Bools:
    """Where a change with age, too weak to report by itself, fits nearly as well as the shifts do."""
    rivalled = np.zeros_like(chosen)
    if chosen.any():
        rival = find_steps(axes.by_age.only(chosen), replace(search, penalty=search.penalty / 2))
        rivalled[chosen] = month.gain[chosen] - rival.gain < _DECISIVE * month.dispersion[chosen]
    return rivalled


def _one_age(axes: Axes) -> Bools:
    cells = axes.by_month
    span = (axes.edges[:, -1] - axes.edges[:, 0])[cells.series, None]
    age = ratio(axes.ages[:, 1:] + axes.ages[:, :-1], 2 * span, 0)
    weight, first, second = (cells.total(cells.exposure * power) for power in (1, age, age * age))
    variance = ratio((second - ratio(first**2, weight, 0)).sum(axis=1), weight.sum(axis=1), 0)
    return variance < _SAME_AGE**2


def _offset(cells: Cells, edges: Floats, other: Cells, other_edges: Floats, merge: int) -> Cells:
    """`cells` with exposure weighted by a free rate on the other axis. Both edges are members' ages.

    Steps would not do as that rate: what they miss of a gradual change would turn up on this axis.
    """
    rates, _ = free_fit(other, merge)
    # A stretch without failures keeps a little exposure, since the two grids do not coincide.
    rates = np.maximum(rates, 1e-3 * rates.max(axis=1, keepdims=True))[cells.series]
    ends = np.column_stack([other_edges[:, :-1:merge], other_edges[:, -1]])
    row = np.repeat(np.arange(len(edges)), edges.shape[1])
    column = bin_of(ends, row, edges.ravel()).reshape(edges.shape)
    flow = at(running(rates * np.diff(ends, axis=1)), column) + at(rates, column) * (edges - at(ends, column))
    mean = ratio(np.maximum(np.diff(flow, axis=1), 0), np.diff(edges, axis=1), 0)
    return replace(cells, exposure=cells.exposure * mean)
